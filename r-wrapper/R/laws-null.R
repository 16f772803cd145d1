#' Null laws of Wald tests at an unknown date
#'
#' The laws of the largest Wald statistic over the candidate dates, of their average, and of the
#' log of the average of `exp(Wald / 2)`. The first two are exact and the third is simulated.
#'
#' @param df The number of restrictions. The statistic is not divided by it.
#' @param trim The share of the sample left out at each end.
#' @param nobs The sample length, to allow for a scan over a finite number of dates. By default the
#'   law is the limit. Simulations use a grid of at most 1,000 steps.
#' @param replications The number of simulated draws; `NULL` for the law's default.
#' @inheritParams mean_shift
#' @return A law, for [pvalue()] and [critical_value()].
#' @references Andrews (1993); Andrews and Ploberger (1994); Siegmund (1985).
#' @examples
#' critical_value(sup_wald(1, 0.15), 0.05)
#' pvalue(mean_wald(2), 5)
#' pvalue(exp_wald(nobs = 100, replications = 999), 2)
#' @export
sup_wald <- function(df = 1, trim = 0.15, nobs = NULL) {
  parameters <- options_of()
  new_law("sup_wald", parameters)
}

#' @rdname sup_wald
#' @export
mean_wald <- function(df = 1, trim = 0.15, nobs = NULL) {
  parameters <- options_of()
  new_law("mean_wald", parameters)
}

#' @rdname sup_wald
#' @export
exp_wald <- function(df = 1, trim = 0.15, nobs = NULL, replications = NULL, seed = 0,
                     threads = NULL, progress = NULL) {
  parameters <- options_of()
  new_law("exp_wald", parameters, progress)
}

#' Fixed-b null laws
#'
#' Simulates the law of a Wald test whose kernel covariance has the bandwidth `b * T`: over a scan
#' of dates, or with `fixed_b_at()` at one date that is known in advance.
#'
#' @param statistic `"sup"`, `"mean"` or `"exp"`. Averages divide by the number of candidate dates.
#' @param fraction The share of the sample before the known break.
#' @param b The bandwidth as a share of the sample, above 0 and at most 1.
#' @param kernel `"qs"`, `"bartlett"` or `"parzen"`.
#' @inheritParams sup_wald
#' @return A law, for [pvalue()] and [critical_value()].
#' @references Cho and Vogelsang (2017).
#' @examples
#' pvalue(fixed_b("sup", 2, b = 0.1, kernel = "bartlett", replications = 999), 26.32)
#' critical_value(fixed_b_at(0.3, 2, b = 0.1, replications = 999), 0.05)
#' @export
fixed_b <- function(statistic, df, b, kernel = "qs", trim = 0.2, replications = NULL, seed = 0,
                    threads = NULL, progress = NULL) {
  parameters <- options_of()
  new_law("fixed_b", parameters, progress)
}

#' @rdname fixed_b
#' @export
fixed_b_at <- function(fraction, df, b, kernel = "qs", replications = NULL, seed = 0,
                       threads = NULL, progress = NULL) {
  parameters <- options_of()
  new_law("fixed_b_at", parameters, progress)
}

#' Null laws of tests on partial sums
#'
#' `cusum()` is the law of the largest absolute value of a Brownian bridge, and
#' `cramer_von_mises()` that of the integral of its square (the LM statistic). The `qll()`
#' statistic is negative and rejects when small. `self_normalized()` is simulated.
#'
#' @param span The two shares of the sample between which the integral runs. By default 0 and 1.
#' @param c_bar The size of the variation against which the test is optimal.
#' @inheritParams sup_wald
#' @return A law, for [pvalue()] and [critical_value()].
#' @references Ploberger and Kraemer (1992); Nyblom (1989); Elliott and Mueller (2006); Shao and
#'   Zhang (2010).
#' @examples
#' critical_value(cusum(), 0.05)
#' critical_value(cramer_von_mises(2), 0.05)
#' pvalue(qll(), -9)
#' pvalue(self_normalized(replications = 999), 40)
#' @export
cusum <- function(trim = 0) {
  parameters <- options_of()
  new_law("cusum", parameters)
}

#' @rdname cusum
#' @export
cramer_von_mises <- function(df = 1, span = NULL) {
  parameters <- options_of()
  new_law("cramer_von_mises", parameters)
}

#' @rdname cusum
#' @export
qll <- function(df = 1, c_bar = 10) {
  parameters <- options_of()
  new_law("qll", parameters)
}

#' @rdname cusum
#' @export
self_normalized <- function(replications = NULL, seed = 0, threads = NULL, progress = NULL) {
  parameters <- options_of()
  new_law("self_normalized", parameters, progress)
}

#' Null laws of tests for several breaks
#'
#' `sup_f()` is the law of the largest Wald statistic over `breaks` dates, divided by their number.
#' `ud_max()` and `wd_max()` are the laws of its plain and weighted maximum up to `max_breaks`.
#' `sequential_f()` is the exact law of the test for one more break.
#'
#' @param breaks The number of breaks: under the alternative for `sup_f()`, and under the null for
#'   `sequential_f()`.
#' @param max_breaks The most breaks considered.
#' @param trim The shortest regime as a share of the sample.
#' @param level The level of the critical values that weight the statistics.
#' @inheritParams sup_wald
#' @return A law, for [pvalue()] and [critical_value()].
#' @references Bai and Perron (1998).
#' @examples
#' critical_value(sup_f(1, 2, nobs = 100), 0.05)
#' critical_value(ud_max(1, 5, nobs = 100), 0.05)
#' critical_value(wd_max(1, 5, nobs = 100), 0.05)
#' critical_value(sequential_f(1, 1), 0.05)
#' @export
sup_f <- function(df, breaks, trim = 0.15, nobs = NULL, replications = NULL, seed = 0,
                  threads = NULL, progress = NULL) {
  parameters <- options_of()
  new_law("sup_f", parameters, progress)
}

#' @rdname sup_f
#' @export
ud_max <- function(df, max_breaks, trim = 0.15, nobs = NULL, replications = NULL, seed = 0,
                   threads = NULL, progress = NULL) {
  parameters <- options_of()
  new_law("ud_max", parameters, progress)
}

#' @rdname sup_f
#' @export
wd_max <- function(df, max_breaks, trim = 0.15, level = 0.05, nobs = NULL, replications = NULL,
                   seed = 0, threads = NULL, progress = NULL) {
  parameters <- options_of()
  new_law("wd_max", parameters, progress)
}

#' @rdname sup_f
#' @export
sequential_f <- function(df, breaks, trim = 0.15, nobs = NULL) {
  parameters <- options_of()
  new_law("sequential_f", parameters)
}
