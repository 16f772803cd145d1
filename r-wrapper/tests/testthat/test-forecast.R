set.seed(2)
frame <- data.frame(x = rnorm(83), g = c("a", "b", "c")[1 + 1:83 %% 3], w = 1 + 1:83 %% 4)
frame$y <- frame$x + 3 * (1:83 > 50) + rnorm(83)
past <- frame[1:80, ]
new <- frame[81:83, c("x", "g")]
known <- function(...) regression_break(..., break_index = 50, covariance = "iid")

test_that("a forecast with white noise is that of lm on the last regime", {
  for (formula in c(y ~ x, y ~ poly(x, 2) + g, y ~ scale(x) + I(g == "b"))) {
    ahead <- predict(known(formula, past), new, level = 0.9)
    peer <- predict(lm(formula, past[51:80, ]), new, interval = "prediction", level = 0.9)
    expect_equal(as.matrix(ahead[c("forecast", "low", "high")]), peer, ignore_attr = TRUE)
  }
  expect_equal(ahead$date, 81:83)
  expect_equal(predict(known(past$y, past$x), new$x), predict(known(y ~ x, past), new))
})

test_that("a term that counts rows goes on, and one that would change is refused", {
  counted <- predict(known(y ~ seq_along(x), past), new)
  expect_equal(counted, predict(known(past$y, 1:80), 81:83))
  expect_error(predict(known(y ~ I(x - mean(x)), past), new), "cannot be carried on")
  expect_error(predict(known(y ~ g, past), data.frame(g = "z")), class = "structbreak_input_error")
  expect_error(predict(known(y ~ x, past), steps = 2), "future values of x")
  expect_error(predict(known(y ~ 1, past), n.ahead = 2), "steps")
  expect_error(predict(adf_gls(Nile, pvalue = "none"), steps = 2), "no regime")
})

test_that("the calendar goes on", {
  dates <- function(y) predict(mean_shift(y, pvalue = "none"), steps = 3)$date
  expect_equal(dates(ts(past$y, 2000, frequency = 4)), 2020 + 0:2 / 4)
  ends <- seq(as.Date("2000-02-01"), by = "month", length.out = 83) - 1
  working <- Filter(function(day) format(day, "%u") < "6", as.Date("2021-01-04") + 0:120)
  for (days in list(ends, working)) {
    expect_equal(dates(data.frame(day = days[1:80], y = past$y)), days[81:83])
  }
})

test_that("the future values' dates must follow on", {
  frame$day <- seq(as.Date("2000-01-01"), by = "month", length.out = 83)
  fit <- known(y ~ x + g, frame[1:80, ])
  expect_equal(predict(fit, transform(frame[81:83, ], g = factor(g)))$date, frame$day[81:83])
  for (rows in list(83:81, 82:83, 1:3)) expect_error(predict(fit, frame[rows, ]), "follow on")
  frame$y[81:83] <- NA
  lagged <- function(rows) known(y ~ c(NA, head(x, -1)), frame[rows, ], missing = "drop")
  expect_equal(predict(lagged(1:83), new), predict(lagged(1:80), new))
  expect_error(predict(report(gdp, threads = 2)$results$trend_break, steps = 1), "transformed")
})

test_that("vcov is that of lm with a coefficient for each regime", {
  peer <- function(date) {
    regime <- factor(1:80 > date)
    order <- c(1, 4, 3, 2, 5, 3)
    unname(vcov(lm(y ~ 0 + regime + regime:x + w, past)))[order, order]
  }
  one <- vcov(known(y ~ x, past, fixed = "w"))
  expect_equal(unname(one), peer(50))
  expect_equal(rownames(one)[2], "1-50:x")
  several <- multiple_breaks(y ~ x, past, fixed = "w", n_breaks = 1, covariance = "iid")
  expect_equal(unname(vcov(several)), peer(several$break_indices))
  shift <- mean_shift(Nile, pvalue = "none")
  expect_equal(vcov(shift), diag(shift$regimes$mean_se^2), ignore_attr = TRUE)
})

test_that("weights are those of lm, however they are written", {
  peer <- coef(lm(y ~ x, past[51:80, ], weights = w))
  fits <- list(
    known(y ~ x, past, weights = w), known(y ~ x, past, weights = "w"),
    known(y ~ x, past, weights = past$w), known(past$y, past$x, weights = past$w),
    known(lm(y ~ x, past, weights = w)),
    regression_break(y ~ x, past, weights = 2 * w, break_index = 50)
  )
  for (fit in fits) expect_equal(coef(fit)[2, ], peer, ignore_attr = TRUE)
  expect_error(known(y ~ x, past, weights = w - 1), "positive")
  expect_error(known(y ~ x, past, weights = 1:5), "weights has 5 rows")
})

test_that("several known dates give the F test of anova", {
  regime <- cut(1:80, c(0, 25, 50, 80))
  peer <- anova(lm(y ~ x, past), lm(y ~ regime * x, past))$F[2]
  quarters <- ts(past[c("y", "x")], 2000, frequency = 4)
  for (dates in list(c(2006, 2012.25), c("2012Q2", "2006Q1"), list(c(2006, 1), c(2012, 2)))) {
    result <- regression_break(y ~ x, quarters, break_date = dates, covariance = "iid")
    expect_equal(unname(result$statistic), 4 * peer)
  }
  expect_equal(result$break_indices, c(25, 50))
  expect_equal(regression_break(Nile, break_date = c(1898, 1930), pvalue = "none")$n_breaks, 2)
})
