# The parts shared by results whose regimes list the breaking terms, then the fixed ones.

term_names <- function(marks, labels) resolve_marks(as.character(unlist(marks)), labels)

new_regression_test <- function(class, record, sample, ...) {
  labels <- sample$labels
  breaking <- term_names(record$breaking_terms, labels)
  fixed <- term_names(record$fixed_terms, labels)
  terms <- c(breaking, fixed)
  sample$arguments <- NULL
  result <- new_test(
    class, record, sample, ...,
    breaking_terms = breaking, fixed_terms = fixed,
    regimes = regime_frame(record$regimes, terms, labels),
    coefficients = regime_matrix(record$regimes, "coefficients", terms, labels),
    standard_errors = regime_matrix(record$regimes, "standard_errors", terms, labels)
  )
  class(result) <- append(class(result), "structbreak_regression", after = 1)
  result
}
