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
#' @param covariance `"fixed-b"`, `"hac"` (the traditional law, with a bandwidth per date unless `b`
#'   is given), `"white"` or `"iid"`.
#' @param kernel `"qs"`, `"bartlett"` or `"parzen"`.
#' @param b The bandwidth as a share of the sample. For fixed-b by default Cho and Vogelsang's b*.
#' @param break_index A break known in advance, as the number of observations before it. Several
#'   get one joint test.
#' @param break_date The same, as the last date before each break, such as `"1983-01"`,
#'   `c(1983, 1)` or `c("1973-10", "1983-01")`.
#' @param pvalue `"bootstrap"`, `"asymptotic"` (the published law), `"none"`, or `"auto"`: with the
#'   fixed-b covariance the bootstrap, except in long and calm samples.
#' @param missing `"raise"`, or `"drop"` to leave out the rows that have a missing value.
#' @param time The column of a data frame that holds the dates. By default its only such column.
#' @param weights Positive weights for weighted least squares. With a formula they may be written
#'   in terms of `data`, or be the name of its column.
#' @return An `htest` with `break_index`, `break_date`, `sup_index` (where the path peaks), `path`,
#'   `regimes`, `differences` (after less before), `breaking_terms`, `fixed_terms`, `settings`,
#'   `notes` and `conclusion`. Several known dates are in `break_indices` and `break_dates`.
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
                             time = NULL, weights = NULL) {
  run <- run_method("regression_break")
  wald_result(run)
}

wald_result <- function(run) {
  record <- run$record
  terms <- resolve_marks(unlist(record$breaking_terms), run$sample$labels)
  count <- length(record[["break_indices"]])
  if (count > 0) terms <- paste(rep(seq_len(count), each = length(terms)), terms, sep = ":")
  differences <- data.frame(
    difference = record$differences, standard_error = record$difference_errors, row.names = terms
  )
  new_result(run, differences = differences, n_breaks = if (count > 0) count, copied = "sup_index")
}
