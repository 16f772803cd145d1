#' Test for cointegration, by a relation that may shift once
#'
#' A rejection says that the series are cointegrated. It is no evidence that their relation shifted.
#'
#' @inheritParams regression_break
#' @param y The dependent variable in levels, or a formula.
#' @param x The regressors in levels, without the constant.
#' @param model What shifts: `"level"` (the constant), `"trend"` (the same, beside a linear trend),
#'   `"regime"` (the constant and the slopes) or `"regime-trend"` (those and a trend).
#' @param statistic `"adf"`, or Phillips' `"zt"` or `"za"`, which have more power and can reject far
#'   too often.
#' @param lags For adf: the lagged differences. By default `4 * (T / 100)^(1/4)` rounded up, or what
#'   fits.
#' @param bandwidth For zt and za: the lags of Bartlett's weights. By default the same, rounded
#'   down.
#' @param pvalue `"auto"` for a law simulated with these options, or `"none"`.
#' @return An `htest` with a `verdict`, the least-squares `break_index` and `break_date`, `path`,
#'   `fitted` and `regimes`, whose coefficients have no standard errors. Small values of the
#'   statistic reject.
#' @references Gregory and Hansen (1996a, 1996b); Phillips (1987).
#' @examples
#' cointegration_break(log(consumption) ~ log(income), data = consumption, threads = 2)
#' @export
cointegration_break <- function(y, x = NULL, data = NULL, model = "regime", statistic = "adf",
                                lags = NULL, bandwidth = NULL, trim = 0.15, pvalue = "auto",
                                level = 0.05, replications = NULL, seed = 0, threads = NULL,
                                progress = NULL, missing = "raise", time = NULL) {
  run <- run_method("cointegration_break")
  cointegration_result(run)
}

cointegration_result <- function(run) {
  result <- new_result(run, tail = "lower")
  result$regimes <- Filter(function(column) !all(is.na(column)), result$regimes)
  result
}
