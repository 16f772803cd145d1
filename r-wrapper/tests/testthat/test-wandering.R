prices <- 100 * log(window(cpi, start = 1973))
growth <- 100 * diff(log(gdp))

test_that("breaks in trend and in variance are dated on the series' own calendar", {
  expect_equal(trend_break(prices, replications = 199, threads = 2)$break_dates, 1982.25)
  calm <- variance_break(growth, threads = 2)
  expect_equal(calm$break_dates, 1984)
  expect_equal(calm$regimes$sd, c(sd(growth[1:100]), sd(growth[-(1:100)])))
  expect_equal(nrow(confint(calm)), 1)
})

test_that("the long-run relation is that of lm in each regime", {
  data <- as.data.frame(consumption)
  result <- cointegration_break(log(consumption) ~ log(income), data = data, pvalue = "none")
  later <- seq_len(nrow(data)) > result$break_index
  expect_equal(c(result$fitted), unname(fitted(lm(log(consumption) ~ log(income) * later, data))))
})

test_that("the results print and plot, with any number of breaks", {
  pdf(NULL)
  on.exit(dev.off())
  results <- list(
    trend_break(prices, n_breaks = 2), trend_break(prices, model = "level"),
    variance_break(growth, n_breaks = 1), variance_break(growth, pvalue = "none"),
    unit_root(Nile, breaks = 0, pvalue = "none"), unit_root(Nile, replications = 99),
    unit_root(Nile, breaks = 2, pvalue = "none"),
    cointegration_break(log(gdp), log(cpi), replications = 99)
  )
  for (result in results) {
    expect_output(print(summary(result)), "Observations")
    expect_silent(plot(result))
    expect_silent(lines(result))
    skip_if_not_installed("broom")
    expect_s3_class(broom::tidy(result), "data.frame")
  }
})
