#' Test that the slopes of a panel regression are constant
#'
#' Each unit has its own intercept, which is not tested. Errors may be correlated across units. The
#' regressors must be stationary and strictly exogenous, and T large against N.
#'
#' In a formula, `lag(x, k)` and `diff(x)` work within each unit and leave its first dates missing.
#' `missing = "drop"` removes those dates.
#'
#' @param y A T x N matrix, multivariate `ts` or `zoo`, or wide data frame; or, with `data`, a
#'   column's name or a formula.
#' @param x The regressors under test, without a constant: one object shaped like `y`, a list of
#'   them, a T x N x k array, or names of columns of `data`.
#' @param data A long data frame, with a row for each unit and date in any order.
#' @param entity,time The names of its columns of units and dates.
#' @param fixed Regressors whose slopes are fitted but not tested, as for `x` or by name.
#' @param statistic `"qll"` (negative; small values reject), `"lm"` or `"sup"`.
#' @param slopes Under the null: `"heterogeneous"` (a slope per unit) or `"homogeneous"`.
#'   `"sequential"` tells constant, heterogeneous and time-varying slopes apart.
#' @param sup_form For sup: `"score"` (the default) or the paper's `"wald"`, which over-rejects
#'   unless N / T is below about 0.05.
#' @param trim For sup: the share of dates left out at each end. By default 0.15.
#' @param covariance `"classical"`, or `"hac"` for serially correlated errors.
#' @param bandwidth For hac: that of the quadratic-spectral kernel. By default Andrews' plug-in.
#' @param diagonal Take the errors as uncorrelated across units, which allows more units than dates.
#' @param pooled_residuals With homogeneous slopes, estimate the errors' covariance from the pooled
#'   fit. It holds the size when N is near T.
#' @param center Subtract each unit's mean from `x`. Without it, the test depends on the origin of
#'   `x` and also reacts to moving intercepts.
#' @param c_bar For qLL: the variation against which it is optimal. By default [optimal_c_bar()].
#' @param pvalue `"auto"` for the limit law, or `"none"`.
#' @param missing `"raise"`, or `"drop"` to leave out the incomplete units.
#' @return An `htest` with `n_units`, `path` and `units`: each unit's own statistic, its p-value and
#'   Holm's adjusted one. Sup adds `break_index` and `break_date`. The sequential procedure adds
#'   `slopes_verdict` and `steps`.
#' @references Yamazaki (2016), chapter 2; Elliott and Mueller (2006). The score form of sup, the
#'   HAC recipe and the statistics by unit are our extensions.
#' @examples
#' result <- panel_constancy(
#'   diff(ls) ~ diff(ld), parity,
#'   entity = "country", time = "quarter", statistic = "sup", missing = "drop"
#' )
#' result
#' plot(result)
#' @export
panel_constancy <- function(y, x = NULL, data = NULL, entity = NULL, time = NULL, fixed = NULL,
                            statistic = "qll", slopes = "heterogeneous", sup_form = NULL,
                            trim = NULL, covariance = "classical", bandwidth = NULL,
                            diagonal = FALSE, pooled_residuals = FALSE, center = FALSE,
                            c_bar = NULL, pvalue = "auto", missing = "raise") {
  sample <- as_panel(y, x, data, entity, time, fixed, missing, argument_text(substitute(y)))
  options <- options_of("y", "x", "data", "entity", "time", "fixed")
  arguments <- c(list(y = sample$values), sample[c("x", "fixed")], options)
  record <- core_call("panel_constancy", arguments, sample$labels, FALSE)
  # The panel's test can stand where a single unit's cannot.
  by_unit <- tryCatch(
    core_call("panel_units", arguments, sample$labels, FALSE),
    structbreak_input_error = conditionMessage
  )
  if (is.character(by_unit)) {
    record$notes <- c(record$notes, paste("The units cannot be tested one by one.", by_unit))
    by_unit <- NULL
  }
  constancy_result(record, sample, by_unit)
}

constancy_result <- function(record, sample, by_unit) {
  labels <- sample$labels
  for (field in c("notes", "verdict")) {
    record[[field]] <- resolve_marks(as.character(unlist(record[[field]])), labels)
  }
  index <- record[["break_index"]]
  sequential <- length(record$steps) > 0
  result <- new_test(
    "panel_constancy", record, sample,
    n_units = record$n_units, path = path_frame(record$path, labels),
    break_index = index, break_date = if (!is.null(index)) dates_at(labels, index),
    units = if (!is.null(by_unit)) unit_tests(by_unit, labels),
    slopes_verdict = if (sequential) record$slopes_verdict,
    steps = if (sequential) lapply(record$steps, constancy_result, sample, by_unit)
  )
  structure(result, unit_paths = by_unit[c("first", "paths")])
}

unit_tests <- function(record, labels) {
  units <- data.frame(statistic = record$statistics, row.names = labels$units)
  units$pvalue <- record[["pvalues"]]
  units$adjusted_pvalue <- record[["adjusted_pvalues"]]
  if (length(record$break_indices) > 0) {
    units$break_index <- as.integer(unlist(record$break_indices))
    units$break_date <- dates_at(labels, units$break_index)
  }
  units
}
