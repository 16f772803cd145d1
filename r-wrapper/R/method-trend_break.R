#' Test, count and date breaks in a trend
#'
#' Did growth change, and when? The test holds whether or not the noise has a unit root.
#'
#' @inheritParams mean_shift
#' @param y The series in levels. Pass 100 times its log for growth in percent.
#' @param model `"joint"` (the slope changes, and the lines meet), `"disjoint"` (the level may jump
#'   as well) or `"level"` (the level jumps, and the slope stays).
#' @param trim The shortest regime, as a share of the sample. Not for `"level"`.
#' @param max_breaks The most breaks to find. The default shrinks if it does not fit.
#' @param n_breaks Date this many breaks, and run no tests.
#' @param tails The shocks against which a jump is judged: of `"estimated"` tails, or `"normal"`.
#' @param pvalue `"auto"`, which for a slope is `"bootstrap"`, or `"none"` for the statistic alone.
#' @return An `htest` with `n_breaks`, `break_indices`, `break_dates`, `fitted` and `regimes`, which
#'   has the `growth` per period with its 95% interval, and any `step`. `break_index` is the best
#'   date for one break, whether or not there is one.
#' @references Harvey, Leybourne and Taylor (2009); Harvey and Leybourne (2014); Kejriwal and Perron
#'   (2010). The bootstrap, the test for several breaks, the intervals and the test for steps are
#'   ours.
#' @examples
#' prices <- trend_break(100 * log(window(cpi, start = 1973)), threads = 2)
#' prices
#' plot(prices)
#' @export
trend_break <- function(y, model = "joint", trim = 0.1, max_breaks = 5, n_breaks = NULL,
                        tails = "estimated", pvalue = "auto", level = 0.05, replications = NULL,
                        seed = 0, threads = NULL, progress = NULL, missing = "raise",
                        time = NULL) {
  run <- run_method("trend_break")
  counted_result(run)
}
