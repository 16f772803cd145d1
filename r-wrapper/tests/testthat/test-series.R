test_that("mean_shift gives the check values on the Nile", {
  expected <- c(
    sup = 74.12999595, mean = 11.36304576, exp = 32.86656136, cusum = 3.86582555,
    lm = 4.290102157, qll = -55.43227136
  )
  for (name in names(expected)) {
    result <- mean_shift(Nile, statistic = name, pvalue = "none")
    expect_equal(unname(result$statistic), expected[[name]], tolerance = 1e-8)
    expect_equal(c(result$break_index, result$break_date), c(28, 1898))
  }
  normalized <- mean_shift(Nile, variance = "self-normalized", pvalue = "none")
  expect_equal(unname(normalized$statistic), 228.3363837, tolerance = 1e-8)
})

test_that("long_run_variance gives the check values", {
  value <- function(...) as.numeric(long_run_variance(...))
  expect_equal(value(Nile, method = "iid"), mean((Nile - mean(Nile))^2))
  expect_equal(value(Nile), 88200.97094, tolerance = 1e-8)
  expect_equal(value(Nile, method = "kernel", breaks = 28), 20056.22293, tolerance = 1e-8)
  expect_equal(value(realint, breaks = c(a = 47, b = 79)), 4.555633794, tolerance = 1e-8)
  dated <- long_run_variance(realint, n_breaks = 2)
  expect_equal(dated$break_dates, c(1972.5, 1980.5))
  expect_output(print(dated), "Mean shifts after +1972Q3, 1980Q3")
})

test_that("adf_gls is the t ratio of a regression on the GLS-detrended series", {
  y <- as.numeric(Nile)
  quasi <- function(z) c(z[1], z[-1] - (1 - 7 / 100) * z[-100])
  u <- y - coef(lm(quasi(y) ~ 0 + quasi(rep(1, 100))))
  changes <- embed(diff(u), 2)
  fit <- lm(changes[, 1] ~ 0 + u[2:99] + changes[, 2])
  result <- adf_gls(Nile, lags = 1, replications = 999, threads = 2)
  expect_equal(unname(result$statistic), coef(summary(fit))[1, "t value"])
  expect_lt(result$p.value, 0.05)
  expect_output(print(result), "small values reject")
})

test_that("persistence_change gives the check values on the yen", {
  file <- test_path("..", "..", "..", "..", "shared", "data", "yen.csv")
  skip_if_not(file.exists(file), "The yen series is not distributed with the package.")
  yen <- rev(read.csv(file))[[1]]
  run <- function(...) persistence_change(yen, pvalue = "none", ...)
  expect_equal(unname(run()$statistic), 16.31812776, tolerance = 1e-8)
  expect_equal(run()$t_ratios, c(-1.975117683, -4.126271927), tolerance = 1e-8)
  parts <- list(yen[1:141], yen[-(1:141)])
  unit_root <- function(y, lags) unname(adf_gls(y, lags = lags, pvalue = "none")$statistic)
  expect_equal(mapply(unit_root, parts, 3), c(-0.7430558880, -0.1787454009), tolerance = 1e-8)
  # Each regime chooses its own lags.
  expect_equal(run()$regimes$statistic, mapply(unit_root, parts, run()$regimes$lags))
  expect_equal(run()[c("break_index", "direction")], list(break_index = 141, direction = "1to0"))
  expect_equal(unname(run(trend = TRUE)$statistic), 6.680036093, tolerance = 1e-8)
  expect_equal(unname(run(method = "lksn")$statistic), -1.485040325, tolerance = 1e-8)
  expect_equal(unname(run(method = "ratio")$statistic), 24.20404157, tolerance = 1e-8)
})

test_that("persistence_change finds a planted change, and takes a known date in any form", {
  set.seed(1)
  y <- ts(c(rnorm(100), cumsum(rnorm(100))), start = 1970, frequency = 4)
  result <- persistence_change(y, replications = 499, threads = 2)
  expect_equal(c(result$conclusion, result$direction), c("change", "0to1"))
  expect_output(print(result), "from stationary to a unit root.*ADF-GLS")
  for (date in list(1994.75, c(1994, 4), "1994Q4")) {
    known <- persistence_change(y, break_date = date, pvalue = "none")
    expect_equal(known$break_index, 100)
  }
  expect_output(print(known), "1994Q4 (given;", fixed = TRUE)
  expect_error(persistence_change(y, break_date = "1950Q1"), "runs 1970Q1-2019Q4")
})

test_that("a penalty chooses the count whose penalised sum of squares is least", {
  every <- multiple_breaks(Nile, n_breaks = 15, min_size = 3, covariance = "iid")
  count <- names(which.min(every$ssr + 5e4 * 0:15))
  chosen <- multiple_breaks(Nile, penalty = 5e4, min_size = 3)
  expect_equal(chosen$break_indices, every$partitions[[count]])
  expect_equal(chosen$ssr, every$ssr[c("0", count)])
  expect_equal(multiple_breaks(Nile, penalty = "mbic")$break_dates, 1898)
})
