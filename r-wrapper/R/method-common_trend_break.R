#' Date a break in trend that a panel shares
#'
#' Each unit has its own line before and after the break. Only the date is common, and it minimises
#' the sum of squared residuals over all units. The method tests for a break only if asked.
#'
#' @param y A T x N matrix, multivariate `ts` or `zoo`, wide data frame or one series; or, with
#'   `data`, a column's name or a formula such as `log(y) ~ 1`.
#' @param model `"joint"` (the slope changes, and the lines meet) or `"disjoint"` (the level jumps
#'   as well).
#' @inheritParams panel_constancy
#' @param trim The share of the sample at each end that cannot hold the break.
#' @param pvalue `"none"` for the date alone, or `"bootstrap"` to test that the trends break. The
#'   result is then an `htest`.
#' @inheritParams mean_shift
#' @return A list with `break_index`, `break_date`, `n_units`, `ssr`, `path` (the SSR by date) and
#'   `units`, also given by `coef()`. With `k = break_index`, a unit's trend in period `t` is
#'   `intercept + slope * t + (t > k) * (level_change + slope_change * (t - k))`.
#' @references Kim (2009); Perron and Zhu (2005) for one series.
#' @seealso [confint.structbreak_common_trend_break()], [unit_dates()]
#' @examples
#' result <- common_trend_break("lp", parity, entity = "country", time = "quarter")
#' result
#' plot(result)
#' @export
common_trend_break <- function(y, data = NULL, entity = NULL, time = NULL, model = "joint",
                               trim = 0.15, threads = NULL, progress = NULL, missing = "raise",
                               pvalue = "none", level = 0.05, replications = NULL, seed = 0) {
  run <- run_method("common_trend_break")
  common_trend_result(run, threads)
}

common_trend_result <- function(run, threads = run$record$threads) {
  terms <- c("intercept", "slope", "slope_change", "level_change")
  columns <- stats::setNames(run$record[paste0(terms, "s")], terms)
  units <- data.frame(columns, row.names = run$sample$labels$units)
  result <- new_result(run, units = units, coefficients = as.matrix(units), copied = "ssr")
  structure(result, threads = threads)
}

#' Interval for the date of a common trend break
#'
#' The interval presumes that there is a break.
#'
#' @param object A result of [common_trend_break()].
#' @param parm Not used: there is one date.
#' @param level The nominal coverage.
#' @param method `"bootstrap"` (ours), or `"asymptotic"` for the intervals of Kim (2009), which
#'   under-cover unless the break is strong.
#' @param errors `"stationary"`, `"integrated"` or `"auto"`. State the type if you know it: `"auto"`
#'   can miss a unit root in a short, narrow panel.
#' @param factors Whether an asymptotic interval allows for common factors in the errors.
#' @param n_factors Their number, for the disjoint model with integrated errors. By default it is
#'   estimated.
#' @param replications The number of bootstrap panels, or of draws from a simulated limit law.
#' @inheritParams mean_shift
#' @param ... Must be empty.
#' @return A data frame of one row: the ends as indices (`low`, `high`), as dates and before
#'   rounding (`lower`, `upper`), and the `method` and `errors` used. Its attributes `settings` and
#'   `notes` hold all else that was chosen, and anything doubtful.
#' @examples
#' result <- common_trend_break("lp", parity, entity = "country", time = "quarter")
#' confint(result, level = 0.9, errors = "integrated")
#' @export
confint.structbreak_common_trend_break <- function(object, parm, level = 0.95, method = "bootstrap",
                                                   errors = "auto", factors = TRUE,
                                                   n_factors = NULL, replications = NULL, seed = 0,
                                                   threads = NULL, progress = NULL, ...) {
  if (!missing(parm)) input_error("There is one date, so leave parm out. Name the level: level =.")
  if (...length() > 0) input_error("confint() has no option ", toString(names(list(...))), ".")
  options <- options_of("object", "parm", "level")
  record <- refit_trend(object, c(options, confidence_level = level), progress)
  trend_confint(record, labels_in(object), level)
}

trend_confint <- function(record, labels, level) {
  ends <- record$interval
  interval <- data.frame(
    low = ends$low, break_index = record$break_index, high = ends$high,
    low_date = dates_at(labels, ends$low), high_date = dates_at(labels, ends$high),
    ends[c("clipped", "lower", "upper")], record[c("method", "errors")]
  )
  interval <- new_confint(interval, labels, level)
  class(interval) <- c("structbreak_trend_confint", class(interval))
  structure(interval, settings = record$settings, notes = as.character(unlist(record$notes)))
}

refit_trend <- function(x, options, progress = FALSE, entry = "trend_break_interval") {
  if (is.null(options$threads)) options$threads <- attr(x, "threads")
  fit <- c(list(y = sample_of(x)$values), x$settings[c("model", "trim")])
  core_call(entry, c(fit, options), labels_in(x), progress)
}

# The interval that output shows, or why it shows none.
shown_trend_interval <- function(x, level = 0.95) {
  tryCatch(
    list(interval = refit_trend(x, list(confidence_level = level, for_output = TRUE))),
    structbreak_input_error = function(error) list(refusal = literal(conditionMessage(error)))
  )
}

#' @export
for_description.structbreak_common_trend_break <- function(x) { # nolint: object_name.
  shown_trend_interval(x)
}

#' @export
print.structbreak_trend_confint <- function(x, ...) {
  NextMethod()
  writeLines(sprintf("Method: %s, %s errors", x[["method"]], x[["errors"]]))
  writeLines(strwrap(sprintf("Note: %s", attr(x, "notes")), exdent = 2))
  invisible(x)
}
