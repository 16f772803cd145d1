history <- window(Nile, end = 1895)
later <- window(Nile, start = 1896)
refused <- function(call, words) expect_error(call, words, class = "structbreak_input_error")

test_that("the classical path is strucchange's", {
  skip_if_not_installed("strucchange")
  rows <- data.frame(y = c(history))
  peer <- strucchange::mefp(y ~ 1, data = rows, type = "OLS-CUSUM")
  peer <- strucchange::monitor(peer, data.frame(y = c(Nile)), verbose = FALSE)
  state <- update(monitor(history, horizon = 75, process = "ols-cusum"), later)
  expect_equal(state$path$statistic, c(peer$process), tolerance = 1e-8, ignore_attr = TRUE)
  expect_equal(c(state$alarm_index, state$break_date), c(peer$breakpoint, 1898))
})

test_that("single updates, a batch and a saved state agree, and an old state stays", {
  file <- tempfile()
  on.exit(unlink(file))
  start <- monitor(history, horizon = 75)
  single <- start
  for (t in seq_along(later)) {
    single <- update(single, later[t])
    if (t %% 30 == 0) {
      save_monitor(single, file)
      single <- load_monitor(file)
    }
  }
  whole <- update(start, later)
  expect_identical(single$path, whole$path)
  expect_equal(single$alarm_date, whole$alarm_date)
  expect_equal(c(start$alarm, nrow(start$path), start$remaining), c(0, 0, 75))
  expect_output(print(whole), "change came")
})

test_that("a formula is evaluated on the new rows", {
  set.seed(1)
  frame <- data.frame(
    day = as.Date("2020-01-01") + 0:59, y = exp(rnorm(60)), x = rnorm(60), g = c("a", "b")
  )
  state <- monitor(log(y) ~ x + g + seq_along(x), frame[1:40, ], process = "ols-cusum")
  state <- update(update(state, data = frame[41:47, ]), data = frame[48:60, ])
  frame$t <- 1:60
  fit <- lm(log(y) ~ x + g + t, frame[1:40, ])
  errors <- log(frame$y[41:60]) - predict(fit, frame[41:60, ])
  expect_equal(state$path$statistic, unname(cumsum(errors)) / sigma(fit) / sqrt(40))
  expect_equal(state$path$date, frame$day[41:60])
})

test_that("bad updates and files are refused", {
  state <- monitor(history)
  refused(update(state, later), "new monitor")
  refused(update(state, c(1, NA)), "1897")
  refused(update(state, window(Nile, 1895, 1896)), "does not come after")
  refused(update(state, 1, 2), "regressor")
  refused(load_monitor(tempfile()), "no such file")
  refused(save_monitor(state, file.path(tempfile(), "state.json")), "Cannot write")
})

test_that("the last observation is ranked among the earlier ones", {
  left_out <- (Nile[-100] - mean(Nile[-100])) * 99 / 98
  expected <- (1 + sum(abs(left_out) >= abs(Nile[100] - mean(Nile)))) / 100
  expect_equal(end_of_sample(Nile)$pvalue, expected)
})

test_that("an unbalanced panel's fit is that of lm with dummies", {
  firms <- grunfeld[-c(1:3, 50, 77), ]
  result <- panel_breaks(
    log(inv) ~ log(value), firms,
    entity = "firm", time = "year", n_breaks = 1, averages = FALSE
  )
  firms$late <- firms$year > result$break_dates
  fit <- lm(log(inv) ~ log(value):late + factor(firm) + factor(year), firms)
  expect_equal(unname(result$ssr[2]), deviance(fit))
  expect_equal(c(result$coefficients), unname(utils::tail(coef(fit), 2)))
  expect_equal(result$n_cells, 195)
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (drawn in list(result, end_of_sample(Nile), monitor(history), update(monitor(history), 1))) {
    expect_identical(plot(drawn), drawn)
  }
})
