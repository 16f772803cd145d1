#' Forecast from the last regime
#'
#' The forecast presumes that there is no further break. Its interval allows for autocorrelated
#' noise and for the error in the coefficients, and takes the break dates and the future regressors
#' as known.
#'
#' @param object A result that has a fit for each regime.
#' @param newdata The future regressors, a row for each step: a data frame with the columns that the
#'   fit used, or a matrix whose columns are in the order first given.
#' @param steps The number of periods ahead. By default as many as `newdata` has rows.
#' @param level The nominal coverage.
#' @param ... Must be empty.
#' @return A data frame of `step`, `date` (if the calendar can be continued), `forecast`,
#'   `standard_error`, `low` and `high`, with the attributes `settings` and `notes`. With neither
#'   `newdata` nor `steps`, the fitted values, as for an `lm`.
#' @examples
#' predict(mean_shift(Nile, pvalue = "none"), steps = 3)
#' @importFrom stats predict
#' @export
predict.structbreak_result <- function(object, newdata = NULL, steps = NULL, level = 0.95, ...) {
  if (...length() > 0) {
    unknown <- toString(names(list(...)))
    input_error("predict() has no option ", unknown, ". It has newdata, steps and level.")
  }
  if (is.null(newdata) && is.null(steps)) {
    return(stats::fitted(object))
  }
  sample <- sample_of(object)
  if (is.null(object[["standard_errors"]]) || is.matrix(sample$values)) {
    input_error("This result has no regime to forecast from (", object[["method"]], ").")
  }
  future <- checked_future(sample, newdata, steps)
  if (is.null(steps)) steps <- nrow(future)
  dates <- own_dates(sample, newdata)
  result <- c(list(fitted = object[["fitted"]]), record_of(object))
  record <- core_call("forecast", list(
    method = method_of(object), result = result, y = as.array(sample$values),
    x = sample$regressors, weights = sample$weights, steps = steps, future = future,
    calendar = timeline_of(sample), later = if (!is.null(dates)) local_calendar(dates),
    confidence_level = level
  ), sample$labels)
  ahead <- seq_len(steps)
  if (is.null(sample$labels$calendar)) dates <- dates_at(sample$labels, object$nobs) + ahead
  if (is.null(dates)) dates <- later_dates(sample, record$times)
  figures <- record[c("forecast", "standard_error", "low", "high")]
  columns <- c(list(step = ahead, date = dates[ahead]), figures)
  table <- data.frame(Filter(Negate(is.null), columns))
  structure(table, settings = record$settings, notes = record$notes)
}

checked_future <- function(sample, newdata, steps) {
  wanted <- sample$labels$regressors
  if (length(wanted) == 0) {
    if (!is.null(newdata)) input_error("The fit has no regressors, so give only steps.")
    return(NULL)
  }
  if (is.null(newdata)) {
    input_error(
      "A forecast needs the future values of ", toString(given_order(sample)), " as newdata."
    )
  }
  future <- future_regressors(sample, newdata)
  if (is.numeric(steps) && isTRUE(steps >= 1)) utils::head(future, steps) else future
}

#' Covariance of the regimes' coefficients
#'
#' @param object A result whose regimes have standard errors.
#' @param ... Not used.
#' @return A matrix with a row for each term in one regime after another, named "span:term". Its
#'   diagonal holds the squared `standard_errors`, and it takes the break dates as known. A term
#'   that does not break appears in every regime.
#' @examples
#' vcov(regression_break(y ~ ylag1, seatbelt, pvalue = "none"))
#' @importFrom stats vcov
#' @export
vcov.structbreak_result <- function(object, ...) {
  errors <- object[["standard_errors"]]
  correlations <- attr(object, "record")[["correlations"]]
  if (is.null(correlations) && identical(ncol(errors), 1L)) {
    # Regimes with one figure each are independent, unless they share it.
    is_shared <- identical(object$settings$model, "level")
    correlations <- pmax(diag(nrow(errors)), is_shared)
  }
  if (is.null(correlations)) {
    input_error("This result has no covariance of its coefficients (", object[["method"]], ").")
  }
  names <- paste(rep(rownames(errors), each = ncol(errors)), colnames(errors), sep = ":")
  structure(tcrossprod(c(t(errors))) * correlations, dimnames = list(names, names))
}
