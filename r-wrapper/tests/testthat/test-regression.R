belt <- y ~ ylag1 + ylag12
belt_frame <- as.data.frame(seatbelt)
wald <- function(...) regression_break(..., trim = 0.15, pvalue = "none")
known <- function(...) regression_break(..., pvalue = "none")
refuses <- function(call, words) {
  testthat::expect_error(call, words, class = "structbreak_input_error")
}

test_that("Wald statistics equal those of literal refits", {
  check <- function(result, value) expect_equal(unname(result$statistic), value, tolerance = 1e-8)
  check(wald(Nile ~ 1, statistic = "sup", covariance = "iid"), 75.92976943)
  check(wald(belt, seatbelt), 9.007683223)
  check(known(Nile, b = 0.1, break_date = 1898), 83.84239100)
  for (fixed in list("ylag12", ~ylag12, seatbelt[, "ylag12"])) {
    check(wald(y ~ ylag1, seatbelt, fixed = fixed, kernel = "parzen", b = 0.2), 13.85116023)
  }
  for (tested in list(c("ylag1", "ylag12"), cbind(0, diag(2)), cbind(ylag12 = 1:0, ylag1 = 0:1))) {
    check(wald(belt, seatbelt, restrictions = tested, kernel = "bartlett", b = 0.5), 9.040118441)
  }
})

test_that("every form of input gives the same fit and keeps its dates", {
  expected <- wald(belt, data = seatbelt)
  expect_equal(expected$break_date, 1973.75)
  x <- seatbelt[, c("ylag1", "ylag12")]
  expect_equal(wald(as.numeric(seatbelt[, "y"]), x)$regimes, expected$regimes)
  expect_equal(wald(belt, belt_frame)$statistic, expected$statistic)
  expect_equal(wald(belt_frame$y, as.data.frame(x))$statistic, expected$statistic)
  skip_if_not_installed("zoo")
  expect_equal(wald(belt, zoo::as.zoo(seatbelt))$break_date, zoo::as.yearmon("1973-10"))
  expect_s3_class(recursive_residuals(belt, zoo::as.zoo(seatbelt)), "zoo")
})

test_that("factors and formulas without a constant fit as in lm", {
  frame <- transform(belt_frame, season = gl(3, 1, 180, letters[1:3]))
  for (formula in c(y ~ ylag1 + season, y ~ season - 1, y ~ ylag1 - 1)) {
    fit <- known(formula, frame, break_index = 90)
    expect_equal(unname(fit$coefficients[1, ]), unname(coef(lm(formula, frame[1:90, ]))))
  }
  expect_equal(wald(y ~ ylag1, frame, fixed = ~season)$fixed_terms, c("seasonb", "seasonc"))
  expect_equal(
    wald(y ~ season, frame, restrictions = "season")$statistic,
    wald(y ~ season, frame, restrictions = cbind(0, diag(2)))$statistic
  )
})

test_that("rows are dropped only on request, with a note", {
  gappy <- seatbelt
  gappy[3, "ylag1"] <- NA
  refuses(wald(belt, gappy), "1970-03")
  fit <- wald(belt, gappy, missing = "drop")
  expect_equal(fit$statistic, wald(belt, belt_frame[-3, ])$statistic)
  expect_equal(fit$break_date, 1973.75)
  expect_match(fit$notes, "dropped, at 1970-03", all = FALSE)
})

test_that("bad regressions are refused by name", {
  refuses(wald(Nile, 1:99), "100 observations, but x has 99")
  refuses(wald(Nile ~ lag(Nile, -1)), "1872-1971")
  refuses(wald(y ~ lag(y, -1), seatbelt), "different dates")
  refuses(wald(y ~ lag(y, -1), belt_frame), "not shifted")
  refuses(wald(y ~ absent, seatbelt), "absent")
  refuses(wald(y ~ offset(ylag1), seatbelt), "offset")
  refuses(wald(~ylag1, seatbelt), "two sides")
  refuses(wald("y ~ ylag1", seatbelt), "without quotes")
  refuses(wald(Nile, data = seatbelt), "goes with a formula")
  refuses(wald(Nile, data.frame(kind = gl(2, 50))), "kind holds")
  refuses(wald(belt, seatbelt, fixed = ~1), "hold the constant")
  refuses(wald(belt, seatbelt, restrictions = "z"), "const, ylag1, ylag12")
  refuses(wald(y ~ ylag1 - 1, seatbelt, intercept = "fixed"), "no constant")
  refuses(wald(y ~ ylag1 + I(2 * ylag1), seatbelt), "ylag1")
})

test_that("several breaks equal those of an exhaustive search", {
  fit <- multiple_breaks(realint, covariance = "iid", select = "bic", pvalue = "none")
  expect_equal(fit$break_indices, c(47, 79))
  expect_equal(fit$partitions[["5"]], c(16, 31, 47, 64, 79))
  expect_equal(fit$ssr[["2"]], 455.9501785)
  expect_equal(unlist(fit$criteria["2", ]), c(bic = 1.712641402, lwz = 1.900874786))
  expect_equal(fit$tests["supF(2)", "statistic"], 83.22967369)
  partial <- multiple_breaks(y ~ 1, seatbelt, fixed = ~ ylag1 + ylag12, n_breaks = 2, trim = 0.1)
  expect_equal(partial$break_indices, c(46, 156))
})

test_that("the calls of the guide give strucchange's numbers", {
  skip_if_not_installed("strucchange")
  same <- function(ours, theirs) expect_equal(as.numeric(ours), as.numeric(theirs))
  scan <- strucchange::Fstats(belt, data = seatbelt)
  same(wald(belt, seatbelt, covariance = "iid")$path$statistic, scan$Fstats)
  chow <- strucchange::sctest(belt, data = belt_frame, type = "Chow", point = 46)
  same(known(belt, seatbelt, covariance = "iid", break_index = 46)$statistic, 3 * chow$statistic)
  dated <- strucchange::breakpoints(Nile ~ 1)
  fit <- multiple_breaks(Nile ~ 1, select = "bic", pvalue = "none")
  same(fit$break_dates, strucchange::breakdates(dated))
  same(fit$coefficients, coef(dated))
  types <- c("recursive-cusum" = "Rec-CUSUM", "ols-cusum" = "OLS-CUSUM", "ols-mosum" = "OLS-MOSUM")
  for (process in names(types)) {
    peer <- strucchange::sctest(strucchange::efp(belt, data = seatbelt, type = types[[process]]))
    same(fluctuation(belt, seatbelt, process = process, pvalue = "none")$statistic, peer$statistic)
  }
  residuals <- recursive_residuals(belt, seatbelt)
  same(residuals, strucchange::recresid(belt, data = belt_frame))
  expect_equal(start(residuals), c(1970, 4))
})

test_that("the drawn fit has the least sum of squares", {
  fit <- multiple_breaks(y ~ ylag1, seatbelt, fixed = ~ylag12, intercept = "fixed", n_breaks = 1)
  expect_equal(sum((belt_frame$y - structbreak:::fitted_regimes(fit))^2), fit$ssr[["1"]])
})

test_that("results print and plot, with or without breaks and p-values", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  results <- list(
    "Difference" = wald(belt, seatbelt),
    "1983-01 \\(given" = known(belt, seatbelt, break_date = c(1983, 1)),
    "All regimes" = wald(belt, seatbelt, fixed = "ylag12"),
    "UDmax" = multiple_breaks(Nile),
    "Breaks +0 \\(given" = multiple_breaks(Nile, n_breaks = 0),
    "2.9518" = fluctuation(Nile, process = "ols-cusum"),
    "Nyblom" = fluctuation(belt, seatbelt, process = "nyblom"),
    "1871-1970" = fluctuation(Nile, pvalue = "none")
  )
  for (words in names(results)) {
    expect_output(print(results[[words]]), words)
    expect_silent(plot(results[[words]]))
  }
})
