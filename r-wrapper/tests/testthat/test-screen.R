shifted <- function() {
  set.seed(4)
  values <- matrix(rnorm(320), 80, dimnames = list(NULL, letters[1:4]))
  values[41:80, 1] <- values[41:80, 1] + 2.5
  ts(values, start = 1990, frequency = 4)
}

test_that("rows equal single calls, and the adjustments are those of p.adjust", {
  frame <- shifted()
  for (adjust in c("fdr", "holm", "none")) {
    rows <- screen(frame, adjust = adjust, statistic = "sup", pvalue = "asymptotic")
    expect_equal(rows$adjusted_pvalue, p.adjust(rows$pvalue, adjust))
  }
  for (name in colnames(frame)) {
    single <- mean_shift(frame[, name], statistic = "sup", pvalue = "asymptotic")
    for (field in c("statistic", "pvalue", "break_date", "break_index", "conclusion")) {
      expect_equal(rows[name, field], unname(single[[field]]))
    }
  }
})

test_that("a bad column gets its error and the rest go on", {
  good <- as.data.frame(shifted())
  frame <- cbind(words = "a", good, flat = 1, gap = replace(good$a, 6, NA))
  rows <- screen(frame, pvalue = "asymptotic")
  expect_match(rows["words", "error"], "text")
  expect_match(rows["flat", "error"], "constant")
  expect_match(rows["gap", "error"], "observation 6")
  expect_equal(rows[names(good), ], screen(good, pvalue = "asymptotic"))
  dropped <- screen(frame, pvalue = "none", missing = "drop")
  expect_equal(dropped["gap", "break_date"], dropped["gap", "break_index"] + 1)
})

test_that("a known date reaches the test", {
  frame <- shifted()
  rows <- screen(frame, regression_break, break_date = "1999Q4", pvalue = "none")
  single <- regression_break(frame[, "b"], break_index = 40, pvalue = "none")
  expect_equal(rows["b", "statistic"], unname(single$statistic))
})

test_that("bad options are input errors", {
  refused <- function(call, text) expect_error(call, text, class = "structbreak_input_error")
  refused(screen(shifted(), trimm = 0.1), "no option trimm")
  refused(screen(shifted(), trim = 0.9), "trim")
  refused(screen(shifted(), mean), "test must be")
  refused(screen(1:50), "a column per series")
})
