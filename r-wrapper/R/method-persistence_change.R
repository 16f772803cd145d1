#' Test for a change in persistence
#'
#' Tests whether a series changed between a unit root and stationarity, and dates the change. A
#' rejection alone does not show a change, so read `conclusion`, which also weighs a unit-root test
#' on each regime.
#'
#' @inheritParams adf_gls
#' @param method `"lm"` or `"lksn"`, whose null is a unit root throughout; `"ratio"` or
#'   `"busetti-taylor"`, whose null is stationarity throughout.
#' @param statistic For lm: `"exp"` (the default), `"avg"` or `"inf"`. For lksn: `"inf"`. For the
#'   others: `"sup"` (the default), `"mean"` or `"exp"`. At a known date lm sums two t ratios by
#'   default; `"score"` and `"squared-score"` are Kurozumi's forms (13) and (12) if `demeaned` is
#'   off.
#' @param demeaned For lm: whether each regime has its own constant.
#' @param quasi_difference For lm with a trend: whether to detrend by quasi-differences.
#' @param thetas The local alternatives of quasi-differencing in the two regimes. By default
#'   Kurozumi's.
#' @param direction Not for lm: test only against `"0to1"` (stationary, then a unit root) or
#'   `"1to0"` (the reverse). By default against both.
#' @param recursive For lksn: whether each date's regression uses only the stationary regime.
#' @param studentize For ratio: whether to divide by each regime's long-run variance. `FALSE` is
#'   Kim's test.
#' @param lags For lm and lksn, the number of lagged differences; by default the last that is
#'   significant at 5%. For the others, the lags of a Bartlett long-run variance.
#' @param max_lags Where the search for lags starts. By default `12 * (T / 100)^(1/4)`, or less in
#'   short regimes.
#' @param trim The share of the sample at each end that cannot hold the change.
#' @param break_index For lm: the number of observations in the first regime, if known in advance.
#' @param break_date The same, as the last date of the first regime: a date of the series, its text
#'   (`"1973Q1"`) or, for a `ts`, `c(1973, 1)`.
#' @param pvalue `"simulation"` at the sample's own length, `"asymptotic"`, `"none"`, or `"auto"`:
#'   simulation up to 2,000 observations (10,000 with quasi-differencing).
#' @return An `htest` with `break_index`, `break_date`, `direction`, `tail` (the side that rejects),
#'   `path`, `settings`, `notes`, `conclusion` and, for lm, the regimes' `t_ratios`. `regimes` holds
#'   each regime's least-squares root, its ADF-GLS test and the p-value of the ordinary ADF test,
#'   `ols_pvalue`; these p-values ignore that the date was estimated. No confidence interval is
#'   known for the date.
#' @references Kurozumi (2005); Leybourne, Kim, Smith and Newbold (2003); Kim (2000); Leybourne and
#'   Taylor (2004); Busetti and Taylor (2004).
#' @examples
#' set.seed(1)
#' y <- ts(c(rnorm(100), cumsum(rnorm(100))), start = 1970, frequency = 4)
#' change <- persistence_change(y, replications = 999, threads = 2)
#' change
#' plot(change)
#' @export
persistence_change <- function(y, method = "lm", statistic = NULL, trend = FALSE, demeaned = TRUE,
                               quasi_difference = FALSE, thetas = NULL, direction = NULL,
                               recursive = FALSE, studentize = TRUE, lags = NULL, max_lags = NULL,
                               trim = 0.2, break_index = NULL, break_date = NULL, pvalue = "auto",
                               replications = NULL, seed = 0, threads = NULL, progress = NULL,
                               missing = "raise", level = 0.05, time = NULL) {
  run <- run_method("persistence_change")
  new_result(
    run,
    t_ratios = unlist(run$record$t_ratios), copied = c("direction", "tail"),
    regimes = persistence_regimes(run$record$regimes, run$sample$labels)
  )
}

# What could not be computed is NA.
persistence_regimes <- function(regimes, labels) {
  absent <- list(
    root = NA_real_, statistic = NA_real_, pvalue = NA_real_, lags = NA_integer_,
    ols_pvalue = NA_real_, pvalue_is_bound = NA
  )
  columns <- Map(function(field, na) {
    vapply(regimes, function(regime) c(regime[[field]], na)[1], na)
  }, names(absent), absent)
  data.frame(regime_spans(regimes, labels), columns)
}
