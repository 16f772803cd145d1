#' Test for one break in a regression
#'
#' Tests for one break in the coefficients of a regression by Wald statistics, and dates it.
#'
#' @inheritParams mean_shift
#' @param y The dependent variable (a vector, `ts` or `zoo`), or a formula such as
#'   `y ~ x1 + log(x2)` or `Nile ~ 1`.
#' @param x The regressors, a column each, without the constant. After a formula, the data.
#' @param data The variables of a formula: a data frame, or a multivariate `ts` or `zoo`, which also
#'   supplies the dates. By default they are found in the formula's environment. Time series must
#'   cover the same dates: align lags with [ts.intersect()] first.
#' @param fixed Regressors whose coefficients do not break: names, a one-sided formula, or values.
#' @param restrictions The coefficients to test, by name (`"const"` is the constant); by default all
#'   that may break. The others stay free to break. Or a matrix `R` with a column per breaking term,
#'   the constant first, for the null `R (before - after) = 0`.
#' @param intercept The constant that is added: `"breaking"`, `"fixed"` or `"none"`. A formula with
#'   `- 1` has none.
#' @param statistic How the candidate dates' statistics are combined: `"mean"`, `"sup"` or `"exp"`.
#' @param covariance `"fixed-b"`, `"hac"` (a bandwidth per date, with the traditional law),
#'   `"white"` or `"iid"`.
#' @param kernel `"qs"`, `"bartlett"` or `"parzen"`.
#' @param b The fixed-b bandwidth as a share of the sample. By default Cho and Vogelsang's b*.
#' @param break_index A break known in advance, as the number of observations in the first regime.
#' @param break_date A break known in advance, as the last date of the first regime, such as
#'   `"1983-01"` or `c(1983, 1)`.
#' @param pvalue `"bootstrap"`, `"asymptotic"` (the published law), `"none"`, or `"auto"`: with the
#'   fixed-b covariance the bootstrap, except in long and calm samples.
#' @param missing `"raise"`, or `"drop"` to leave out the rows that have a missing value.
#' @param time The column of a data frame that holds the dates. By default its only such column.
#' @return An `htest` with `break_index`, `break_date`, `sup_index` (where the path peaks), `path`,
#'   `regimes`, `differences` (after less before), `breaking_terms`, `fixed_terms`, `settings`,
#'   `notes` and `conclusion`.
#' @references Cho and Vogelsang (2017); Andrews (1991, 1993); Andrews and Ploberger (1994);
#'   Bai (1997).
#' @seealso [from_strucchange]
#' @examples
#' regression_break(y ~ ylag1 + ylag12, data = seatbelt)
#' regression_break(y ~ ylag1, seatbelt, fixed = ~ylag12, covariance = "white",
#'                  break_date = "1983-01")
#' @export
regression_break <- function(y, x = NULL, data = NULL, fixed = NULL, restrictions = NULL,
                             intercept = "breaking", statistic = "mean", covariance = "fixed-b",
                             kernel = "qs", b = NULL, trim = 0.2, break_index = NULL,
                             break_date = NULL, pvalue = "auto", replications = NULL, seed = 0,
                             threads = NULL, progress = NULL, missing = "raise", level = 0.05,
                             time = NULL) {
  run <- run_method("regression_break")
  wald_result(run)
}

wald_result <- function(run) {
  record <- run$record
  differences <- data.frame(
    difference = record$differences, standard_error = record$difference_errors,
    row.names = resolve_marks(unlist(record$breaking_terms), run$sample$labels)
  )
  new_result(run, differences = differences, copied = "sup_index")
}
