#' Fitted values, residuals and the number of observations
#'
#' @param object,x A result that fits a series or a regression. `nobs` and `glance` take any.
#' @param ... Not used.
#' @return `fitted` and `residuals` give a value for each observation that was used, in order of
#'   time: as a `ts` if the input was one and no value was dropped, and otherwise named by date.
#'   `augment` gives a data frame of the input's `.row`, the `.date`, the outcome `y`, `.fitted`,
#'   `.resid` and the `.regime`. `glance` gives one row about the whole result.
#' @examples
#' shift <- mean_shift(Nile, pvalue = "none")
#' plot(residuals(shift))
#' @importFrom stats fitted
#' @export
fitted.structbreak_result <- function(object, ...) on_calendar(object, fitted_values(object))

#' @rdname fitted.structbreak_result
#' @importFrom stats residuals
#' @export
residuals.structbreak_result <- function(object, ...) {
  on_calendar(object, sample_of(object)$values - fitted_values(object))
}

#' @rdname fitted.structbreak_result
#' @importFrom stats nobs
#' @export
nobs.structbreak_result <- function(object, ...) object[["nobs"]]

#' @rdname fitted.structbreak_result
#' @exportS3Method generics::augment
augment.structbreak_result <- function(x, ...) { # nolint: object_name.
  fitted <- fitted_values(x)
  positions <- seq_along(fitted)
  values <- sample_of(x)$values
  data.frame(
    .row = input_rows(labels_in(x), positions), .date = dates_at(labels_in(x), positions),
    y = values, .fitted = fitted, .resid = values - fitted,
    .regime = 1L + findInterval(positions - 1, as.integer(breaks_in(x)))
  )
}

#' @rdname fitted.structbreak_result
#' @exportS3Method generics::glance
glance.structbreak_result <- function(x, ...) { # nolint: object_name.
  wanted <- c("statistic", "p.value", "n_breaks", "conclusion", "nobs", "method")
  data.frame(lapply(unclass(x)[intersect(wanted, names(x))], unname))
}

fitted_values <- function(x) {
  fitted <- if (length(x[["fitted"]]) > 0) x[["fitted"]] else fitted_regimes(x)
  if (is.null(fitted) || is.matrix(sample_of(x)$values)) {
    input_error("This result has no fitted values (", x[["method"]], ").")
  }
  c(fitted)
}

on_calendar <- function(x, values) {
  labels <- labels_in(x)
  if (!is.null(labels$frequency) && is.null(labels$rows)) {
    return(stats::ts(values, start = labels$calendar[1], frequency = labels$frequency))
  }
  stats::setNames(values, date_text(labels, seq_along(values)))
}
