#' Long-run variance
#'
#' Estimates the sum of all autocovariances of a series about a mean that may shift.
#'
#' @inheritParams mean_shift
#' @param method `"bias-corrected"`, `"bias-corrected-reciprocal"`, `"ar"`, `"kernel"`, `"hybrid"`,
#'   `"nonparametric"` or `"iid"`.
#' @param breaks The number of observations before each shift in mean, in increasing order. Dropped
#'   values do not count.
#' @param n_breaks Instead of `breaks`: date this many shifts by least squares.
#' @param trim With `n_breaks`: the shortest regime, as a share of the sample.
#' @param prewhiten Whether to filter by an AR(1) before applying the kernel.
#' @return A result with `value`, which `as.numeric` also gives, `break_indices`, `break_dates`,
#'   `settings` and `notes`. The value is infinite, with a note, if the fitted autoregression has a
#'   unit root. Autoregressive estimates have the least-squares `ar_coefficients`, and their
#'   estimated first-order bias, `ar_bias`.
#' @references Yamazaki (2016), chapter 3; Andrews (1991); Andrews and Monahan (1992); Juhl and Xiao
#'   (2004); Kejriwal (2009).
#' @examples
#' long_run_variance(Nile, n_breaks = 1)
#' long_run_variance(Nile, method = "kernel", breaks = 28)$value
#' @export
long_run_variance <- function(y, method = "bias-corrected", breaks = integer(), n_breaks = NULL,
                              trim = 0.15, lags = NULL, max_lags = 5, kernel = "qs",
                              bandwidth = NULL, smoothing = 2, prewhiten = FALSE,
                              missing = "raise", time = NULL) {
  run <- run_method("long_run_variance")
  new_result(run, copied = c("value", "ar_coefficients", "ar_bias"))
}

#' @export
as.double.structbreak_long_run_variance <- function(x, ...) x$value
