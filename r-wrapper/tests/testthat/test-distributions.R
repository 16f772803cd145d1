test_that("exact laws match known values", {
  expect_equal(critical_value(cusum(), 0.05), 1.3581, tolerance = 1e-4)
  expect_equal(pvalue(cusum(), 1), 2 * sum((-1)^(0:9) * exp(-2 * (1:10)^2)))
  expect_equal(pvalue(cramer_von_mises(), 0.5), 0.03983321757)
  expect_equal(critical_value(sup_wald(), 0.05), 8.862, tolerance = 1e-4)
  expect_equal(critical_value(mean_wald(), 0.05), 2.857, tolerance = 1e-3)
  expect_equal(pvalue(qll(17, optimal_c_bar(17)), -18.20875249), 0.4167512434, tolerance = 1e-7)
  expect_equal(pvalue(sequential_f(1, 1), 9), 1 - (1 - pvalue(sup_wald(), 9))^2)
  expect_equal(pvalue(sup_f(2, 1), 9), pvalue(sup_wald(2), 9))
})

test_that("simulated laws invert their critical values", {
  laws <- list(
    exp_wald(nobs = 50, replications = 999), fixed_b("mean", 1, b = 0.1, replications = 999),
    self_normalized(replications = 999), ud_max(1, 2, nobs = 50, replications = 999),
    wd_max(1, 2, nobs = 50, replications = 999), persistence_lm(fraction = 0.5, replications = 999),
    persistence_lm("inf", replications = 999, threads = 1)
  )
  for (law in laws) {
    expect_lt(abs(pvalue(law, critical_value(law, 0.1)) - 0.1), 0.002)
    expect_output(print(law), "999 simulated draws")
  }
})

test_that("power starts at the size, and answers keep their shape", {
  expect_equal(constancy_power("lm", c(null = 0), 3), c(null = 0.05), tolerance = 1e-6)
  power <- persistence_power(0, c(0, 50), 0.5, known_date = TRUE, replications = 999)
  expect_lt(max(abs(power - c(0.05, 1))), 0.01)
  expect_equal(dim(pvalue(sup_wald(), matrix(1:6, 2))), c(2, 3))
  expect_output(print(sup_wald(2)), "sup_wald(df = 2, trim = 0.15)", fixed = TRUE)
})

test_that("bad input is refused", {
  expect_error(sup_wald(trim = 0.7), "trim", class = "structbreak_input_error")
  expect_error(pvalue(cusum(), "1"), "real numbers")
  expect_error(pvalue(1, 1), "null law")
  expect_error(critical_value(cusum(), 5), "level")
  expect_error(persistence_power(1:2, 1:3, 0.5), "one length")
})
