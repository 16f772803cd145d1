set.seed(1)
long <- data.frame(id = rep(1:3, each = 40), t = rep(1:40, 3), y = rnorm(120), x = rnorm(120))
slopes <- function(formula, data = long) {
  panel_constancy(formula, data, entity = "id", time = "t", missing = "drop", pvalue = "none")
}
shifted <- function(x, by) c(rep(NA, by), x)[seq_along(x)]

test_that("lags written as for plm are right", {
  by_hand <- transform(
    long,
    a = ave(x, id, FUN = function(v) shifted(v, 1)), b = ave(x, id, FUN = function(v) shifted(v, 2))
  )
  same <- function(ours, theirs) {
    expect_equal(slopes(ours)$statistic, slopes(theirs, by_hand)$statistic)
  }
  same(y ~ lag(x, 1:2), y ~ a + b)
  same(y ~ lag(x, 0:1), y ~ x + a)
  same(y ~ stats::lag(x), y ~ a)
  same(stats::as.formula("y ~ log(abs(plm::lag(x, 2)))"), y ~ log(abs(b)))
  same(y ~ factor(lag(x) > 0) + scale(x), y ~ I(a > 0) + scale(x))
})

test_that("a panel's terms are those of a split by unit", {
  terms <- list(
    "lag(x)" = function(x) shifted(x, 1), "diff(x, lag = 2)" = function(x) x - shifted(x, 2),
    "cumsum(x)" = cumsum, "runmed(x, 5)" = function(x) runmed(x, 5),
    "c(stats::filter(x, c(1, 2, 1)))" = function(x) c(stats::filter(x, c(1, 2, 1)))
  )
  for (seed in 1:10) {
    set.seed(seed)
    frame <- expand.grid(t = seq_len(sample(40:60, 1)), id = seq_len(sample(2:4, 1)))
    frame[c("y", "x")] <- rnorm(2 * nrow(frame))
    chosen <- sample(names(terms), 2)
    frame[c("a", "b")] <- lapply(terms[chosen], function(f) ave(frame$x, frame$id, FUN = f))
    ours <- slopes(stats::reformulate(chosen, "y"), frame[sample(nrow(frame)), ])
    expect_equal(ours$statistic, slopes(y ~ a + b, stats::na.omit(frame))$statistic)
  }
})

test_that("a frame's only date column is its calendar", {
  frame <- data.frame(year = 1871:1970, flow = c(Nile))[100:1, ]
  row.names(frame) <- NULL
  result <- mean_shift(frame, pvalue = "none")
  expect_equal(result$break_date, 1898)
  expect_match(result$notes[1], "from the column year")
  expect_equal(report(frame, threads = 2)$break_dates, 1898)
  expect_equal(regression_break(flow ~ 1, frame, break_date = 73, pvalue = "none")$break_index, 28)
  days <- as.Date("2020-01-01") + 0:99
  dated <- data.frame(day = days, paid = days + 365, y = c(Nile))
  found <- multiple_breaks(y ~ 1, dated, n_breaks = 1, time = "day")
  expect_equal(found$break_dates, as.Date("2020-01-28"))
  expect_match(mean_shift(dated[-(40:60), -2], pvalue = "none")$notes[2], "gaps")
})

test_that("an lm gives its own data", {
  statistic <- function(...) regression_break(..., covariance = "iid", pvalue = "none")$statistic
  expect_equal(statistic(lm(y ~ x + I(x^2), long)), statistic(y ~ x + I(x^2), long))
  expect_equal(statistic(lm(y ~ x - 1, long)), statistic(y ~ x - 1, long))
  expect_error(statistic(glm(y ~ x, data = long)), class = "structbreak_input_error")
})

test_that("fitted values and residuals are those of lm, on the input's dates", {
  later <- time(Nile) > 1898
  shift <- mean_shift(Nile, pvalue = "none")
  expect_equal(c(fitted(shift)), unname(fitted(lm(Nile ~ later))))
  expect_equal(fitted(shift) + residuals(shift), Nile)
  expect_equal(nobs(shift), 100)
  frame <- data.frame(year = 1871:1970, flow = replace(c(Nile), 5, NA), x = sin(1:100))[100:1, ]
  result <- multiple_breaks(flow ~ x, frame, n_breaks = 1, missing = "drop")
  expect_equal(names(residuals(result))[4:5], c("1874", "1876"))
  expect_error(fitted(adf_gls(Nile, pvalue = "none")), "no fitted values")
  skip_if_not_installed("generics")
  rows <- generics::augment(result)
  expect_equal(rows$.fitted + rows$.resid, frame$flow[rows$.row])
  expect_equal(rows$.fitted, unname(fitted(lm(y ~ frame$x[.row] * factor(.regime), rows))))
  expect_equal(generics::glance(result)$n_breaks, 1)
})
