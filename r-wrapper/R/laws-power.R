#' Null law and local power of the test for a change in persistence
#'
#' `persistence_lm()` simulates the limit law of the LM test under a unit root, and
#' `persistence_power()` its local asymptotic power. Power at an unknown date, and with both `c1`
#' and `c2` above 0, is our extension.
#'
#' @param statistic `"exp"`, `"avg"` or `"inf"`: how the candidate dates are combined. `"inf"`
#'   rejects when small. A known date takes none, `"score"` or `"squared-score"`.
#' @param trend,demeaned,quasi_difference,thetas,trim As in `persistence_change()`.
#' @param fraction The share of the sample up to the date, `Tb / T`. In `persistence_lm()` it makes
#'   the date known; leave `trim` then.
#' @param c1,c2 The root is `1 - c1 / Tb` up to the date and `1 - c2 / (T - Tb)` after it. They have
#'   one length, or one is a single number.
#' @param known_date Whether the test is told the date.
#' @param level The size of the test.
#' @inheritParams sup_wald
#' @return A law, for [pvalue()] and [critical_value()]; or the rejection rate at each pair.
#' @references Kurozumi (2005), Theorems 1 to 3.
#' @examples
#' critical_value(persistence_lm(fraction = 0.5, replications = 999), 0.05)
#' persistence_power(0, c(0, 20), fraction = 0.5, known_date = TRUE, replications = 999)
#' @export
persistence_lm <- function(statistic = "exp", trend = FALSE, demeaned = TRUE,
                           quasi_difference = FALSE, thetas = NULL, trim = 0.2, fraction = NULL,
                           replications = NULL, seed = 0, threads = NULL, progress = NULL) {
  parameters <- options_of()
  new_law("persistence_lm", parameters, progress)
}

#' @rdname persistence_lm
#' @export
persistence_power <- function(c1, c2, fraction, known_date = FALSE, statistic = "exp",
                              trend = FALSE, demeaned = TRUE, quasi_difference = FALSE,
                              thetas = NULL, trim = 0.2, level = 0.05, replications = NULL,
                              seed = 0, threads = NULL, progress = NULL) {
  options <- options_of("c1", "c2")
  longer <- if (length(c1) == 1) c2 else c1
  if (!length(c2) %in% c(1, length(longer))) {
    input_error(
      "c1 has ", length(c1), " values and c2 ", length(c2),
      ". Give them one length, or make one of them a number."
    )
  }
  roots <- list(c1 = real_array(c1, "c1"), c2 = real_array(c2, "c2"))
  roots <- lapply(roots, array, dim = length(longer))
  arguments <- c(roots, options)
  shaped_like(core_call("persistence_power", arguments, progress = progress)$power, longer)
}

#' Local power and tuning of the tests of parameter constancy
#'
#' `constancy_power()` is the exact local asymptotic power. `optimal_c_bar()` is the tuning at
#' which qLL has about the most power on average, and the default of [panel_constancy()]. The power
#' of LM, and the tuning beyond `df = 500`, are our extensions.
#'
#' @param statistic `"qll"` or `"lm"`.
#' @param c The standardised coefficients are random walks whose steps have the standard deviation
#'   `c / T`, so 0 is the null.
#' @param df The number of coefficients tested.
#' @param c_bar The tuning of qLL; by default `optimal_c_bar(df)`.
#' @param level The size of the test.
#' @return The rejection rate at each `c`; or the tuning.
#' @references Yamazaki (2016), Theorem 3 and equation (2.21).
#' @examples
#' constancy_power("qll", c(0, 5, 10), df = 10)
#' optimal_c_bar(10)
#' @export
constancy_power <- function(statistic, c, df, c_bar = NULL, level = 0.05) {
  arguments <- options_of()
  arguments$c <- real_array(c, "c")
  shaped_like(core_call("constancy_power", arguments)$power, c)
}

#' @rdname constancy_power
#' @export
optimal_c_bar <- function(df) core_call("optimal_c_bar", list(df = df))$c_bar
