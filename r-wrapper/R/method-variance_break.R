#' Test, count and date breaks in variance
#'
#' Did the volatility of a stationary series, or of a regression's residuals, change?
#'
#' @inheritParams trend_break
#' @inheritParams regression_break
#' @param y A stationary series, such as growth rates or returns, or a formula.
#' @param x Regressors to take out first, without the constant.
#' @param method `"rank"` (ours, unharmed by fat tails), or the published `"kappa2"`, `"kappa1"` or
#'   `"inclan-tiao"`.
#' @param trim The shortest regime, as a share of the sample.
#' @param pvalue `"bootstrap"` (which allows for volatility clustering), `"asymptotic"`, `"none"`,
#'   or `"auto"`: the bootstrap for `"rank"`, and the limit law for the others.
#' @return An `htest` with `n_breaks`, `break_indices`, `break_dates` and `regimes`, which has the
#'   standard deviation `sd` and its `ratio` to the regime before. `break_index` is the best date
#'   for one break, whether or not there is one.
#' @references Inclan and Tiao (1994); Sanso, Arago and Carrion (2004). The rank test, its
#'   bootstrap, the dates and their intervals are ours.
#' @examples
#' moderation <- variance_break(100 * diff(log(gdp)), threads = 2)
#' moderation
#' plot(moderation)
#' @export
variance_break <- function(y, x = NULL, data = NULL, method = "rank", trim = 0.1, max_breaks = 5,
                           n_breaks = NULL, pvalue = "auto", level = 0.05, replications = NULL,
                           seed = 0, threads = NULL, progress = NULL, missing = "raise",
                           time = NULL) {
  run <- run_method("variance_break")
  counted_result(run)
}

#' @export
fitted_regimes.structbreak_variance_break <- function(x) { # nolint: object_name.
  x$fitted + outer(rep(x$regimes$sd, x$regimes$nobs), c(-2, 2))
}
