#' Test for a unit root around a trend that may break
#'
#' A rejection says that the series is stationary around a trend. It is no evidence of a break:
#' [trend_break()] tests for one.
#'
#' @inheritParams mean_shift
#' @param y The series in levels.
#' @param breaks The number of breaks to allow: 0, 1 or 2.
#' @param model What may break: `"disjoint"` (level and slope), `"joint"` (the slope) or `"level"`.
#' @param method `"gls"`, which keeps its level when a random walk has a break, or
#'   `"zivot-andrews"`.
#' @param lags The number of lagged differences. By default `4 * (T / 100)^(1/4)` rounded up, or
#'   what fits.
#' @param lag_rule `"fixed"`, or choose the lags by `"aic"`, `"bic"` or `"t"` (the last that is
#'   significant at 10%).
#' @param max_lags The most that such a rule tries. By default `12 * (T / 100)^(1/4)` rounded up, or
#'   what fits.
#' @param each_date Apply the rule at each date, and not once with no break.
#' @param trim The shortest regime, as a share of the sample.
#' @param pvalue `"auto"` for a law simulated with these options, or `"none"`.
#' @return An `htest` with a `verdict`, `break_indices`, `break_dates`, `fitted` and, with one
#'   break, `path`. Small values of the statistic reject.
#' @references Harvey, Leybourne and Taylor (2013); Zivot and Andrews (1992). The GLS test with
#'   jumps in level is our extension.
#' @examples
#' unit_root(100 * log(gdp), threads = 2)
#' @export
unit_root <- function(y, breaks = 1, model = "disjoint", method = "gls", lags = NULL,
                      lag_rule = "fixed", max_lags = NULL, each_date = FALSE, trim = 0.15,
                      pvalue = "auto", level = 0.05, replications = NULL, seed = 0, threads = NULL,
                      progress = NULL, missing = "raise", time = NULL) {
  run <- run_method("unit_root")
  new_result(run, n_breaks = length(run$record$break_indices), tail = "lower")
}
