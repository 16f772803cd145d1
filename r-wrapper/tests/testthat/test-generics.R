shift <- mean_shift(Nile, replications = 199, threads = 2)

test_that("a test is an htest that prints its bound, regimes and hypotheses", {
  expect_s3_class(shift, "htest")
  expect_equal(shift$p.value, 1 / 200)
  expect_output(print(shift), "< 0.005.*1871-1898 +28 +1097.75.*Null hypothesis.*after 1898")
  expect_output(print(summary(shift)), "replications=199")
  expect_false(any(grepl("P-value", capture.output(mean_shift(Nile, pvalue = "none")))))
})

test_that("coef gives the regimes' means", {
  means <- c("1871-1898" = mean(Nile[1:28]), "1899-1970" = mean(Nile[29:100]))
  expect_equal(coef(shift)[, "mean"], means)
})

test_that("confint widens with the level and refuses what has no interval", {
  usual <- confint(shift)
  wide <- confint(shift, level = 0.999)
  expect_true(wide$low < usual$low && usual$low < 28 && 28 < usual$high && usual$high < wide$high)
  expect_equal(usual$high_date, 1870 + usual$high)
  expect_error(confint(shift, 2), "has 1", class = "structbreak_input_error")
  expect_error(confint(shift, level = 95), class = "structbreak_input_error")
  expect_error(confint(long_run_variance(Nile)), "no interval", class = "structbreak_input_error")
})

test_that("tidy gives a row for each break", {
  skip_if_not_installed("broom")
  expect_equal(broom::tidy(shift)[2:4], data.frame(
    p.value = 0.005, pvalue_is_bound = TRUE, break_index = 28
  ))
  expect_equal(broom::tidy(long_run_variance(realint, n_breaks = 2))$break_index, c(47, 79))
  expect_equal(broom::tidy(long_run_variance(Nile))$estimate, long_run_variance(Nile)$value)
})

test_that("results of every shape print and plot, and leave the layout alone", {
  pdf(NULL)
  on.exit(dev.off())
  results <- list(
    shift, mean_shift(Nile, statistic = "qll", pvalue = "none"), long_run_variance(Nile),
    long_run_variance(realint, n_breaks = 2), adf_gls(c(Nile), pvalue = "none"),
    persistence_change(Nile, pvalue = "none"),
    persistence_change(Nile, break_index = 50, pvalue = "none"),
    mean_shift(setNames(c(Nile), paste0("week", 1:100)), pvalue = "none")
  )
  before <- par("mfrow", "mar")
  for (result in results) {
    expect_output(print(summary(result)), "Observations")
    expect_silent(plot(result, main = "Flow", ylab = "Volume"))
    expect_silent(lines(result, col = "blue", lty = 2))
    expect_equal(par("mfrow", "mar"), before)
  }
})

test_that("plots share the time scale of plot.ts and plot.zoo", {
  skip_if_not_installed("zoo")
  pdf(NULL)
  on.exit(dev.off())
  indices <- list(as.Date("2020-01-01") + 0:99, zoo::as.yearqtr(1970 + 0:99 / 4))
  for (y in c(list(realint), lapply(indices, zoo::zoo, x = c(Nile)))) {
    plot(y)
    expected <- par("usr")
    plot(mean_shift(y, pvalue = "none"), path = FALSE)
    expect_equal(par("usr"), expected)
  }
})
