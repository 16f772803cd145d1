test_that("the seat-belt law is found on any calendar, with the season", {
  months <- seq(as.Date("1969-01-01"), by = "month", length.out = 192)
  found <- find_changes(UKDriverDeaths)
  expect_equal(found$break_dates, 1983)
  expect_match(found$form, "yearly season of 12")
  named <- find_changes(stats::setNames(c(UKDriverDeaths), format(months, "%Y-%m")))
  expect_equal(named$events$size, found$events$size)
  skip_if_not_installed("zoo")
  for (index in list(months, zoo::as.yearmon(months), as.POSIXct(format(months), "Asia/Tokyo"))) {
    expect_equal(find_changes(zoo::zoo(c(UKDriverDeaths), index))$fitted, found$fitted)
  }
})

test_that("the size of a step is that of lm", {
  later <- seq_along(Nile) > 28
  expect_equal(find_changes(Nile)$events$size, coef(lm(Nile ~ later))[[2]])
})

test_that("the report holds the results of the methods that it ran", {
  answer <- report(Nile, threads = 2)
  expect_equal(answer$break_dates, 1898)
  expect_equal(answer$results$mean_shift$statistic, mean_shift(Nile, threads = 2)$statistic)
  frame <- data.frame(flow = c(Nile), year = 1871:1970)
  expect_equal(report(flow ~ 1, frame, time = "year", threads = 2)$findings, answer$findings)
  expect_equal(report(100 * diff(log(gdp)), threads = 2)$variance_dates, 1984)
})

test_that("reports and their parts print and plot", {
  pdf(NULL)
  on.exit(dev.off())
  set.seed(1)
  x <- rnorm(100)
  answers <- list(
    report(gdp, threads = 2), report(x * rep(c(1, 4), each = 50) + rnorm(100), x, threads = 2),
    report(inv ~ value, grunfeld, entity = "firm", time = "year", threads = 2),
    report(matrix(rnorm(200), 50), threads = 2), report(rnorm(10), threads = 2)
  )
  for (answer in answers) {
    for (result in c(list(answer), answer$results)) {
      expect_output(print(result), "Observations|Periods")
      expect_identical(plot(result), result)
    }
  }
})
