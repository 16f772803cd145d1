shift_of <- function(y, ...) mean_shift(y, pvalue = "none", ...)

test_that("a ts keeps its time and prints its dates", {
  printed <- c("1" = "1997", "4" = "1976Q4", "12" = "1972-04")
  for (frequency in names(printed)) {
    y <- ts(c(Nile), start = 1970, frequency = as.numeric(frequency))
    expect_equal(shift_of(y)$break_date, time(y)[28])
    expect_output(print(shift_of(y)), paste("Break date +", printed[[frequency]]))
  }
  expect_equal(shift_of(c(Nile))$break_date, 28)
})

test_that("a zoo keeps the class of its index", {
  skip_if_not_installed("zoo")
  indices <- list(
    "2020-01-28" = as.Date("2020-01-01") + 0:99,
    "1976Q4" = zoo::as.yearqtr(1970 + 0:99 / 4), "1972-04" = zoo::as.yearmon(1970 + 0:99 / 12)
  )
  for (text in names(indices)) {
    result <- shift_of(zoo::zoo(c(Nile), indices[[text]]))
    expect_identical(result$break_date, indices[[text]][28])
    expect_identical(confint(result)$low_date, indices[[text]][confint(result)$low])
    expect_output(print(confint(result)), text)
  }
})

test_that("bad input is a condition that names the user's date", {
  y <- replace(realint, 49, NA)
  for (method in list(mean_shift, long_run_variance, persistence_change, adf_gls)) {
    error <- expect_error(method(y), "1973Q1", class = "structbreak_input_error")
    expect_equal(error$row, 49)
  }
  expect_error(shift_of(Nile, statistic = "max"), "cusum", class = "structbreak_input_error")
  expect_error(shift_of(letters), "text", class = "structbreak_input_error")
  expect_error(shift_of(seatbelt), "3 columns", class = "structbreak_input_error")
})

test_that("dropping missing values leaves the rest their dates", {
  y <- replace(Nile, c(3, 10), NA)
  result <- shift_of(y, missing = "drop")
  expect_equal(result$statistic, shift_of(Nile[-c(3, 10)])$statistic)
  expect_equal(c(result$break_index, result$break_date, result$settings$dropped), c(26, 1898, 2))
  expect_match(result$notes, "2 missing values.*1873", all = FALSE)
  expect_equal(expect_error(shift_of(replace(y, 50, Inf), missing = "drop"), "1920")$row, 50)
})

test_that("dates in names or row names are sorted, with a note", {
  backwards <- rev(setNames(c(Nile), 1871:1970))
  frame <- data.frame(flow = backwards)
  numbered <- `row.names<-`(frame, 1970:1871)
  results <- list(
    shift_of(backwards), shift_of(frame), shift_of(numbered), shift_of(as.matrix(frame)),
    regression_break(flow ~ 1, numbered, pvalue = "none")
  )
  for (result in results) {
    expect_equal(as.character(result$break_date), "1898")
    expect_equal(unname(coef(result)[, 1]), c(mean(Nile[1:28]), mean(Nile[29:100])))
    expect_match(result$notes[1], "were sorted")
  }
  expect_equal(screen(frame, pvalue = "none")$break_date, "1898")
  expect_match(shift_of(backwards[-91])$notes, "gaps, the first after 1879", all = FALSE)
  expect_error(shift_of(c(backwards, "1900" = 1)), "1900 is a duplicate")
})

test_that("advice is spelled in R, and the user's text stays text", {
  short <- grunfeld[grunfeld$year < 1945, ]
  expect_error(
    panel_constancy(inv ~ value, short, entity = "firm", time = "year"), "set diagonal = TRUE if"
  )
  frame <- data.frame("[date 3]\033[31m" = c(Nile), check.names = FALSE)
  expect_output(print(shift_of(frame)), "[date 3]\\x1b[31m", fixed = TRUE)
})
