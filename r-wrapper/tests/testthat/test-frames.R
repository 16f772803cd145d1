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

quick <- function(...) regression_break(..., covariance = "iid", pvalue = "none")
small <- long[1:60, c("y", "x")]

test_that("a missing value never becomes 0", {
  gapped <- transform(small, x = replace(x, 11, NA), g = c(NA, rep(c("a", "b"), 30))[1:60])
  expect_error(quick(y ~ I(x > 0), gapped), "observation 11")
  expect_equal(quick(y ~ I(c(NA, diff(x)) > 0), gapped, missing = "drop")$nobs, 57)
  expect_error(quick(y ~ factor(g), gapped), "observation 1\\b")
  expect_equal(quick(y ~ replace(x, is.na(x), 0), gapped)$nobs, 60)
})

test_that("any name works, and none is run", {
  expected <- quick(y ~ x, small)$statistic
  for (name in c("1", "Intercept", "x` + I(stop('run')) + `x")) {
    renamed <- setNames(small, c("y", name))
    expect_equal(quick(y ~ ., renamed)$statistic, expected)
    expect_equal(
      quick(y ~ 1, renamed, fixed = name)$statistic, quick(y ~ 1, small, fixed = "x")$statistic
    )
  }
  text <- transform(small, s = c("a", "b"))
  expect_equal(quick(y ~ s, text)$statistic, quick(y ~ I(s == "b"), text)$statistic)
})

test_that("levels are counted before dummies are built", {
  many <- data.frame(y = sin(1:20000), id = 1:20000, a = letters[1:25], b = gl(40, 500))
  expect_error(quick(y ~ factor(id), many), "factor\\(id\\) has 20,000 levels.*500")
  expect_error(quick(y ~ a:b, many), "a has 25 levels and b has 40")
  many$t <- 1:500
  expect_error(panel_constancy(y ~ factor(id), many, entity = "b", time = "t"), "20,000 levels")
})

test_that("a frame whose row names are dates is sorted", {
  frame <- data.frame(flow = c(Nile), row.names = 1871:1970)[100:1, , drop = FALSE]
  result <- multiple_breaks(flow ~ 1, frame, n_breaks = 1)
  expect_equal(as.numeric(result$break_dates), 1898)
  expect_match(result$notes[1], "sorted")
})

test_that("an xts is read with its dates", {
  skip_if_not_installed("xts")
  days <- as.Date("2020-01-01") + 0:59
  series <- xts::xts(small, days)
  expect_equal(quick(y ~ x, series)$statistic, quick(y ~ x, small)$statistic)
  lagged <- quick(y ~ stats::lag(x), series, missing = "drop")
  expect_equal(lagged$statistic, quick(small$y[-1], small$x[-60])$statistic)
  expect_equal(lagged$break_date, days[lagged$break_index + 1], ignore_attr = TRUE)
  shift <- mean_shift(series$y, pvalue = "none")
  expect_equal(format(predict(shift, steps = 2)$date), c("2020-03-01", "2020-03-02"))
  expect_equal(common_trend_break(series)$ssr, common_trend_break(as.matrix(small))$ssr)
})

test_that("a pdata.frame brings its units and dates", {
  skip_if_not_installed("plm")
  keys <- list(entity = "firm", time = "year")
  slopes <- function(...) panel_constancy(inv ~ lag(value), ..., missing = "drop", diagonal = TRUE)
  expected <- do.call(slopes, c(list(grunfeld), keys))
  for (drop in c(FALSE, TRUE)) {
    panel <- plm::pdata.frame(grunfeld[200:1, ], c("firm", "year"), drop.index = drop)
    expect_equal(slopes(data = panel)[c("statistic", "units")], expected[c("statistic", "units")])
  }
  trends <- do.call(common_trend_break, c(list("inv", grunfeld), keys))
  expect_equal(common_trend_break(panel$inv)$break_date, trends$break_date)
  expect_equal(report(inv ~ value, panel, threads = 2)$nobs, 20)
  expect_error(quick(inv ~ value, panel), "duplicate")
})
