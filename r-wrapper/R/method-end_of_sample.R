#' Test the last few observations
#'
#' Tests whether the last observations follow the model of those before. The stretch is compared
#' with every earlier one of its length, so errors may be autocorrelated and far from normal. They
#' and the regressors must be stationary.
#'
#' @inheritParams regression_break
#' @param x Regressors, without the constant.
#' @param last The number of observations to test.
#' @param pvalue `"auto"`, or `"none"` for the statistic alone.
#' @return An `htest`. Its `break_date` is given by `last`, not estimated. `path` holds the
#'   statistic of each earlier stretch, by its last date.
#' @references Andrews (2003). The p-value counts the last stretch too, which is ours.
#' @examples
#' end_of_sample(window(nile, end = 1902), last = 4)
#' @export
end_of_sample <- function(y, x = NULL, data = NULL, last = 1, pvalue = "auto", level = 0.05,
                          time = NULL, missing = "raise") {
  run <- run_method("end_of_sample")
  new_result(run)
}

#' @export
path_line.structbreak_end_of_sample <- function(x) { # nolint: object_name.
  x$critical_values[[as.character(drawn_level(x))]]
}
