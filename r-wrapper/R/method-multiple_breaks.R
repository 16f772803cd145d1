#' Count, date and test several breaks
#'
#' Finds the least-squares dates of several breaks in a mean or a regression, tests for them and
#' chooses their number.
#'
#' @inheritParams regression_break
#' @param n_breaks Date this many breaks, and run no tests.
#' @param max_breaks The most breaks to consider. The default shrinks, with a note, if it does not
#'   fit.
#' @param trim The shortest regime, as a share of the sample.
#' @param min_size The shortest regime in observations, in place of `trim`.
#' @param penalty Minimise the sum of squares plus this for each break, and run no tests. `"mbic"`
#'   takes it from the noise. Regimes may then be short, unless `min_size` or another `trim` is
#'   given.
#' @param select The rule that chooses the count: `"bootstrap"` (ours, which keeps its level), Bai
#'   and Perron's `"sequential"`, `"bic"` or `"lwz"`. `"auto"` is `"bootstrap"`, or `"sequential"`
#'   with the covariances `"regime"` and `"iid"`, or without prewhitening.
#' @param covariance `"hac"` (serial correlation), `"regime"` (a variance per regime), `"iid"` or,
#'   for a mean, `"bias-corrected"`: Yamazaki's (2016) long-run variance, which allows for the
#'   breaks.
#' @param prewhiten Whether the hac covariance first fits a VAR(1), as Bai and Perron do.
#' @param pvalue `"auto"`, or `"none"` for the statistics alone, which leaves `"bic"` and `"lwz"`.
#' @param level The significance level of each test that the count rests on.
#' @return An `htest` for maxLR(1+|0), or for UDmax if the bootstrap did not count. It has
#'   `n_breaks`, `break_indices`, `break_dates`, `regimes`, `tests` and `selected` (the count by
#'   each rule). `partitions`, `ssr` and `criteria` are the least-squares ones, named by the number
#'   of breaks from `"0"`. With `fixed` regressors the search for two or more dates is local.
#' @references Bai and Perron (1998, 2003); Bai (1997); Liu, Wu and Zidek (1997); Eo and Morley
#'   (2015). The bootstrap rule is ours.
#' @seealso [from_strucchange]
#' @examples
#' fit <- multiple_breaks(realint)
#' fit
#' fit$partitions[["2"]]
#' confint(fit)
#' plot(fit)
#' @export
multiple_breaks <- function(y, x = NULL, data = NULL, fixed = NULL, intercept = "breaking",
                            n_breaks = NULL, max_breaks = 5, trim = 0.15, min_size = NULL,
                            select = "auto", covariance = "hac", prewhiten = TRUE, pvalue = "auto",
                            replications = NULL, seed = 0, threads = NULL, progress = NULL,
                            missing = "raise", level = 0.05, time = NULL, weights = NULL,
                            penalty = NULL) {
  run <- run_method("multiple_breaks")
  partition_result(run)
}

by_count <- function(record, field, as = identity) {
  values <- lapply(record$fits, function(fit) as(fit[[field]]))
  stats::setNames(values, vapply(record$fits, function(fit) length(fit$break_indices), 0L))
}

# With the best fit for each number of breaks, and the tests that counted them.
partitions_result <- function(run, ...) {
  counted_result(
    run,
    ssr = unlist(by_count(run$record, "ssr")),
    partitions = by_count(run$record, "break_indices", function(dates) as.integer(unlist(dates))),
    tests = break_test_frame(run$record$tests), ...
  )
}

partition_result <- function(run) {
  criterion <- function(name) unlist(by_count(run$record, name))
  partitions_result(
    run,
    criteria = data.frame(bic = criterion("bic"), lwz = criterion("lwz")),
    selected = vapply(run$record$selected, identity, 0L)
  )
}

break_test_frame <- function(tests) {
  significance <- lapply(tests, significance_fields)
  critical <- function(level) vapply(significance, function(s) unname(s$critical_values[level]), 0)
  data.frame(
    statistic = vapply(tests, `[[`, 0, "statistic"),
    pvalue = vapply(significance, `[[`, 0, "pvalue"),
    critical_10 = critical("0.1"), critical_5 = critical("0.05"), critical_1 = critical("0.01"),
    pvalue_is_bound = vapply(significance, `[[`, NA, "pvalue_is_bound"),
    row.names = vapply(tests, `[[`, "", "name")
  )
}
