wide <- function(name, data = parity) {
  values <- matrix(data[[name]], 104, dimnames = list(NULL, unique(data$country)))
  ts(values, start = 1973, frequency = 4)
}
y <- diff(wide("ls"))
x <- diff(wide("ld"))
w <- diff(wide("is"))
shuffled <- parity[order(sin(seq_len(nrow(parity)))), ]
long_test <- function(formula, data = shuffled, ...) {
  panel_constancy(formula, data = data, entity = "country", time = "quarter", ...)
}
long_trend <- function(y = "lp", data = shuffled, ...) {
  common_trend_break(y, data, entity = "country", time = "quarter", ...)
}
lm_of <- function(...) unname(panel_constancy(..., statistic = "lm")$statistic)

test_that("the constancy tests match reference values", {
  expect_equal(panel_constancy(y, x)$p.value, 0.4167512434)
  expect_equal(lm_of(y, x, slopes = "homogeneous"), 0.3737573660)
  expect_equal(lm_of(y, x, covariance = "hac"), 2.418287166)
  expect_equal(lm_of(y, x, fixed = w), 2.396688148)
  sup <- panel_constancy(y, x, statistic = "sup")
  expect_equal(c(unname(sup$statistic), sup$break_date), c(47.52405172, 1976.75))
  alone <- panel_constancy(y[, "FRA"], x[, "FRA"], statistic = "sup")
  expect_equal(sup$units["FRA", "statistic"], unname(alone$statistic))
  expect_equal(sup$units$adjusted_pvalue, p.adjust(sup$units$pvalue, "holm"))
  expect_equal(panel_constancy(y, x, slopes = "sequential")$slopes_verdict, "constant")
})

test_that("every form of a panel gives the same statistic", {
  expect_equal(lm_of(matrix(y, 103), array(c(x, w), c(103, 17, 2)), fixed = "x2"), 2.396688148)
  expect_equal(lm_of(as.data.frame(y), list(ld = as.data.frame(x)[17:1])), 2.753971444)
  result <- long_test(diff(ls) ~ diff(ld), fixed = "diff(is)", statistic = "lm", missing = "drop")
  expect_equal(unname(result$statistic), 2.396688148)
  expect_equal(long_test("ls", x = "ld")$statistic, long_test("ls ~ ld")$statistic)
  outside <- shuffled$ld
  expect_equal(long_test(ls ~ outside)$statistic, long_test(ls ~ ld)$statistic)
  expect_equal(
    long_test(ls ~ lag(ld), missing = "drop")$statistic,
    panel_constancy(wide("ls")[-1, ], wide("ld")[-104, ])$statistic
  )
  skip_if_not_installed("zoo")
  expect_equal(lm_of(zoo::as.zoo(y), zoo::as.zoo(x)), 2.753971444)
})

test_that("the trend break matches reference values", {
  result <- long_trend()
  expect_equal(result$break_date, "1984Q2")
  expect_equal(result$ssr, 2.776542581)
  expect_equal(coef(result)["AUS", "slope_change"], -0.01816948814)
  expect_equal(common_trend_break(wide("lp"), model = "disjoint")$ssr, 2.263943562)
  expect_equal(common_trend_break(wide("lp")[, "AUS"])$break_index, 52)
  interval <- confint(result, level = 0.9, method = "asymptotic")
  expect_equal(interval$upper - interval$lower, 2 * qnorm(0.95) * 2.285688272)
  expect_error(confint(result, sed = 1), "no option sed")
})

test_that("incomplete units are named, or dropped on request", {
  expect_error(long_trend(data = parity[-2, ]), "AUS has no row for 1973Q2")
  expect_error(long_trend(data = parity[c(1:1768, 2), ]), "AUS at 1973Q2 is in rows 2 and 1769")
  dropped <- long_trend(data = parity[-2, ], missing = "drop")
  expect_equal(dropped$ssr, long_trend(data = parity[-(1:104), ])$ssr)
  expect_match(dropped$notes, "1 incomplete unit was dropped: AUS", all = FALSE)
  y[2, "FRA"] <- NA
  expect_error(panel_constancy(y, x), "FRA at 1973Q3", class = "structbreak_input_error")
  expect_equal(panel_constancy(y, x, missing = "drop")$n_units, 16)
})

test_that("bad input is refused", {
  expect_error(panel_constancy(y, x[-1, ]), "102 x 17")
  expect_error(panel_constancy(y, stats::lag(x)), "same dates")
  expect_error(long_test(ls ~ ld - 1), "no constant")
  expect_error(long_test(ls ~ absent), "absent", class = "structbreak_input_error")
  expect_error(long_trend("price"), "Choose from")
  expect_error(long_trend(lp ~ ls), "no regressors")
  expect_error(common_trend_break(parity), "of country holds text")
  expect_error(long_trend(data = transform(parity, quarter = paste0("q", quarter))), "in order")
})

test_that("results print and plot", {
  sup <- panel_constancy(y, x, statistic = "sup")
  expect_output(print(sup), "1976Q4.*Holm")
  expect_output(print(panel_constancy(y, x, slopes = "sequential")), "homogeneous")
  expect_output(print(long_trend()), "1984Q2.*bootstrap.*slope change")
  pdf(NULL)
  on.exit(dev.off())
  for (result in list(sup, long_test(ls ~ ld), long_trend(), common_trend_break(nile))) {
    expect_identical(plot(result), result)
  }
})
