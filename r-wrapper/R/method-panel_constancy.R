#' Test that the slopes of a panel regression are constant
#'
#' Each unit has its own intercept, which is not tested. Errors may be correlated across units. The
#' regressors must be stationary and strictly exogenous, and T large against N.
#'
#' In a formula, `lag(x, k)` and `diff(x)` work within each unit and leave its first dates missing.
#' `missing = "drop"` removes those dates.
#'
#' @inheritParams mean_shift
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
#' @param pvalue `"bootstrap"`, `"asymptotic"` (the published law), `"none"`, or `"auto"`: the
#'   published law if the residuals fit it, and otherwise the bootstrap.
#' @param missing `"raise"`, or `"drop"` to leave out the incomplete units.
#' @return An `htest` with `n_units`, `path` and `units`: each unit's own statistic, its p-value and
#'   an adjusted one (Holm's, or Romano and Wolf's with a bootstrap). Sup adds `break_index` and
#'   `break_date`. The sequential procedure adds `slopes_verdict` and `steps`.
#' @references Yamazaki (2016), chapter 2; Elliott and Mueller (2006). The score form of sup, the
#'   HAC recipe, the bootstrap and the statistics by unit are our extensions.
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
                            c_bar = NULL, pvalue = "auto", missing = "raise", level = 0.05,
                            replications = NULL, seed = 0, threads = NULL, progress = NULL) {
  run <- run_method("panel_constancy")
  slopes_result(run)
}

slopes_result <- function(run) {
  run$arguments$pvalue <- run$record$settings$pvalue
  # The panel's test can stand where a single unit's cannot.
  by_unit <- tryCatch(
    core_call("panel_units", run$arguments, run$sample$labels),
    structbreak_input_error = function(error) list(refusal = conditionMessage(error))
  )
  constancy_result(run$record, run, by_unit)
}

constancy_result <- function(record, run, by_unit) {
  labels <- run$sample$labels
  steps <- lapply(lapply(record$steps, with_labels, labels), constancy_result, run, by_unit)
  run$record <- c(record, tested = length(run$arguments$x), refusal = literal(by_unit$refusal))
  tested <- is.null(by_unit$refusal)
  result <- new_result(
    run,
    units = if (tested) unit_tests(by_unit, labels), steps = if (length(steps) > 0) steps,
    copied = "slopes_verdict"
  )
  structure(result, unit_paths = if (tested) by_unit[c("first", "paths")])
}

#' @export
for_description.structbreak_panel_constancy <- function(x) { # nolint: object_name.
  units <- x[["units"]]
  columns <- list(
    statistics = units$statistic, pvalues = units$pvalue, adjusted_pvalues = units$adjusted_pvalue,
    break_indices = units$break_index
  )
  tested <- c(attr(x, "record")$tested, length(sample_of(x)[["x"]]))[1]
  list(units = if (!is.null(units)) columns, tested = tested)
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
