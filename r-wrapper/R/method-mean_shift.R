#' Test for one shift in mean
#'
#' Tests for one shift in the mean of a serially correlated series, and dates it.
#'
#' @param y The series: a numeric vector, a `ts` or a `zoo`.
#' @param statistic `"cusum"`, `"sup"`, `"mean"`, `"exp"`, `"lm"` or `"qll"`.
#' @param variance The long-run variance: `"bias-corrected"`, `"ar"`, `"kernel"`, `"hybrid"`,
#'   `"nonparametric"`, `"null-kernel"`, `"iid"`, `"self-normalized"` (with cusum) or `"fixed-b"`
#'   (with sup).
#' @param trim The share of the sample at each end that cannot hold the break.
#' @param lags The autoregressive order. By default BIC chooses it.
#' @param max_lags The largest order that BIC considers.
#' @param kernel `"qs"`, `"bartlett"`, `"parzen"` or `"daniell"`.
#' @param bandwidth The kernel's bandwidth. By default Andrews' (1991) plug-in.
#' @param smoothing The nonparametric variance smooths over a half-width of `smoothing * T^(4/5)`.
#' @param b The fixed-b bandwidth as a share of the sample. By default chosen from the persistence.
#' @param pvalue `"bootstrap"`, `"asymptotic"`, `"none"`, or `"auto"`: the bootstrap up to 1,000
#'   observations.
#' @param level The significance level at which the test concludes.
#' @param replications The number of simulated draws behind the p-value.
#' @param seed The seed of the simulation. R's own random numbers are not used.
#' @param threads The most threads to use; by default all cores. It does not affect the result.
#' @param progress Whether long jobs show a bar. By default they do in interactive use.
#' @param missing `"raise"`, or `"drop"` to leave out missing values while the rest keep their
#'   dates.
#' @param time The column of a data frame that holds the dates. By default its only such column.
#' @param span For lm: the two shares of the sample between which it sums. By default 0 and 1.
#' @return An `htest` with `break_index` (the observations in the first regime), `break_date` (the
#'   last of them), `regimes`, `path`, `settings`, `notes` and `conclusion`.
#' @references Yamazaki (2016), chapters 3 and 4; Bai (1997); Juhl and Xiao (2004); Kejriwal (2009);
#'   Shao and Zhang (2010); Sayginsoy and Vogelsang (2011).
#' @examples
#' mean_shift(Nile, threads = 2)
#' @export
mean_shift <- function(y, statistic = "cusum", variance = "bias-corrected", trim = 0.15,
                       lags = NULL, max_lags = 5, kernel = "qs", bandwidth = NULL, smoothing = 2,
                       b = NULL, pvalue = "auto", replications = NULL, seed = 0, threads = NULL,
                       progress = NULL, missing = "raise", level = 0.05, time = NULL,
                       span = NULL) {
  run <- run_method("mean_shift")
  new_result(run)
}
