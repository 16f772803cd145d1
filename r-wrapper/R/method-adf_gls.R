#' ADF-GLS test for a unit root
#'
#' Tests a unit root against stationarity, after detrending by quasi-differences.
#'
#' @inheritParams mean_shift
#' @param trend Whether to remove a linear trend as well as a level.
#' @param lags The number of lagged differences. By default the last that is significant at 5%.
#' @param max_lags Where that search starts. By default `12 * (T / 100)^(1/4)`, or less in a short
#'   sample.
#' @param pvalue `"simulation"` at the sample's own length, `"asymptotic"`, `"none"`, or `"auto"`:
#'   simulation up to 2,000 observations.
#' @param replications The number of simulated draws behind the p-value; by default 5,000.
#' @return An `htest` with `critical_values`, `settings`, `notes` and a `verdict`. Small values of
#'   the statistic reject.
#' @references Elliott, Rothenberg and Stock (1996).
#' @examples
#' adf_gls(Nile, lags = 1, threads = 2)
#' @export
adf_gls <- function(y, trend = FALSE, lags = NULL, max_lags = NULL, pvalue = "auto",
                    replications = NULL, seed = 0, threads = NULL, progress = NULL,
                    missing = "raise", level = 0.05, time = NULL) {
  run <- run_method("adf_gls")
  new_result(run, tail = "lower")
}
