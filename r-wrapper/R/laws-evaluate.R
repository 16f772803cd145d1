# Has the core check and build the law now; it stays in the core's cache.
new_law <- function(name, parameters, progress = NULL) {
  record <- core_call(name, parameters, progress = progress)
  law <- list(
    name = name, tail = record$tail,
    replications = if (isTRUE(record$replications > 0)) record$replications,
    parameters = parameters, progress = progress
  )
  structure(law, class = "structbreak_law")
}

real_array <- function(given, name) {
  if (!is.numeric(given)) input_error(name, " must be real numbers, not ", class(given)[1], ".")
  as.array(as.double(given))
}

# The values with the names and dimensions of `given`.
shaped_like <- function(values, given) {
  values <- as.double(values)
  attributes(values) <- attributes(given)[intersect(
    c("names", "dim", "dimnames"), names(attributes(given))
  )]
  values
}

evaluate_law <- function(law, argument, given, answer) {
  if (!inherits(law, "structbreak_law")) {
    input_error("law must be a null law, such as sup_wald(), not ", class(law)[1], ".")
  }
  arguments <- law$parameters
  arguments[[paste0(argument, "s")]] <- real_array(given, argument)
  shaped_like(core_call(law$name, arguments, progress = law$progress)[[answer]], given)
}

#' P-values and critical values of a null law
#'
#' A null law is a list with its `name`, the `tail` in which it rejects (`"upper"` or `"lower"`)
#' and, if it is simulated, its `replications`.
#'
#' @param law,x A law, such as [sup_wald()], [fixed_b()], [cusum()], [sup_f()] or
#'   [persistence_lm()].
#' @param statistic Values of the statistic.
#' @param level Significance levels, such as 0.05.
#' @param ... Not used.
#' @return The probability of a value at least as extreme, or the value beyond which the test
#'   rejects, in the shape of the input.
#' @examples
#' law <- sup_wald(df = 2, trim = 0.1)
#' law
#' pvalue(law, 12.5)
#' critical_value(law, c(0.1, 0.05, 0.01))
#' @export
pvalue <- function(law, statistic) evaluate_law(law, "statistic", statistic, "pvalues")

#' @rdname pvalue
#' @export
critical_value <- function(law, level) evaluate_law(law, "level", level, "critical_values")

#' @rdname pvalue
#' @export
print.structbreak_law <- function(x, ...) {
  shown <- Filter(Negate(is.null), x$parameters[names(x$parameters) != "threads"])
  values <- vapply(shown, function(value) deparse1(as.vector(value), control = NULL), "")
  cat("Null law ", x$name, "(", toString(sprintf("%s = %s", names(shown), values)), ")\n", sep = "")
  origin <- if (is.null(x$replications)) "Exact" else paste(x$replications, "simulated draws")
  cat(origin, "; rejects in the ", x$tail, " tail.\n", sep = "")
  invisible(x)
}
