#' Coefficients of the regimes
#'
#' @param object A result of any of the package's methods.
#' @param ... Not used.
#' @return A matrix with a row for each regime, or `NULL` if the method fits none. The field
#'   `standard_errors` has the same shape.
#' @examples
#' coef(mean_shift(Nile, pvalue = "none"))
#' @importFrom stats coef
#' @export
coef.structbreak_result <- function(object, ...) object[["coefficients"]]

#' Confidence intervals for break dates
#'
#' An interval for each estimated break, which presumes that there is one. It is Bai's (1997),
#' except that [multiple_breaks()] by default inverts the likelihood ratio.
#'
#' @param object A result with estimated break dates.
#' @param parm The numbers of the breaks; by default all.
#' @param level The nominal coverage.
#' @param ... Not used.
#' @return A data frame with a row for each break: `low`, `break_index` and `high` as indices,
#'   `low_date` and `high_date`, and `clipped`, whether the interval was cut at an end of the
#'   sample. Both ends belong to the interval.
#' @examples
#' confint(mean_shift(realint, pvalue = "none"), level = 0.9)
#' @importFrom stats confint
#' @export
confint.structbreak_result <- function(object, parm, level = 0.95, ...) {
  chkDots(...)
  laws <- laws_in(object)
  if (length(laws) == 0 && is.null(object[["date_laws"]])) {
    input_error("This result has no interval for a break date (", object[["method"]], ").")
  }
  if (length(laws) == 0 && length(breaks_in(object)) > 0) {
    input_error("The break date was given, not estimated, so it has no interval.")
  }
  if (missing(parm)) parm <- seq_along(laws)
  if (!is.numeric(parm) || !all(parm %in% seq_along(laws))) {
    input_error("parm must hold numbers of breaks, and this result has ", length(laws), ".")
  }
  ends <- date_intervals(laws[parm], labels_in(object), level)
  row.names(ends) <- parm
  new_confint(ends, labels_in(object), level)
}

# `ends` has the columns of `date_intervals`.
new_confint <- function(ends, labels, level) {
  structure(
    ends,
    labels = labels, confidence_level = level, class = c("structbreak_confint", "data.frame")
  )
}

#' @export
print.structbreak_confint <- function(x, ...) {
  labels <- attr(x, "labels")
  if (is.null(labels) || nrow(x) == 0 || !all(c("low", "break_index", "high") %in% names(x))) {
    return(NextMethod())
  }
  table <- data.frame(
    Break = row.names(x), Low = date_text(labels, x$low), Date = date_text(labels, x$break_index),
    High = date_text(labels, x$high), Indices = paste0(x$low, "-", x$high)
  )
  level <- 100 * attr(x, "confidence_level")
  title <- sprintf("%g%% confidence interval for the break date", level)
  writeLines(c(title, unlist(table_blocks(table))))
  if (any(x$clipped)) {
    writeLines(paste0("Cut at the edge of the sample: break ", toString(table$Break[x$clipped])))
  }
  invisible(x)
}

#' A result as a tidy data frame
#'
#' The method for broom's `tidy`.
#'
#' @param x A result of any of the package's methods.
#' @param ... Not used.
#' @return A data frame with one row, or one for each break if there are several. It has those of
#'   `estimate`, `statistic`, `p.value`, `pvalue_is_bound`, `break_index`, `break_date`,
#'   `direction`, `conclusion`, `nobs`, `method` and `alternative` that the result has.
#' @examplesIf requireNamespace("generics", quietly = TRUE)
#' generics::tidy(mean_shift(Nile, pvalue = "asymptotic"))
#' @exportS3Method generics::tidy
tidy.structbreak_result <- function(x, ...) { # nolint: object_name.
  breaks <- breaks_in(x)
  fields <- function(...) unclass(x)[intersect(c(...), names(x))]
  columns <- c(
    list(estimate = x[["value"]]), fields("statistic", "p.value", "pvalue_is_bound"),
    list(break_index = breaks, break_date = if (length(breaks) > 0) dates_at(labels_in(x), breaks)),
    fields("direction", "conclusion", "nobs", "method", "alternative")
  )
  data.frame(lapply(Filter(length, columns), unname))
}
