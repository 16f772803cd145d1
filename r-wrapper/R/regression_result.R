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

# nolint start: object_name_linter, object_length_linter.

#' @export
fitted_regimes.structbreak_regression <- function(x) {
  design <- cbind(sample_of(x)$regressors, const = 1)[, colnames(x$coefficients), drop = FALSE]
  regime <- rep(seq_along(x$regimes$nobs), x$regimes$nobs)
  unname(rowSums(design * x$coefficients[regime, , drop = FALSE]))
}

#' @export
result_tables.structbreak_regression <- function(x) {
  estimates <- x$coefficients
  errors <- x$standard_errors
  rownames(estimates) <- paste("Regime", seq_len(nrow(estimates)))
  spans <- span_table(x)
  spans$Regime <- paste0(seq_len(nrow(spans)), ": ", spans$Regime)
  breaking <- seq_along(x$breaking_terms)
  fixed <- length(breaking) + seq_along(x$fixed_terms)
  shared <- estimates[1, fixed, drop = FALSE]
  rownames(shared) <- "All regimes"
  tables <- list(
    spans,
    term_table(
      "Breaking", rbind(estimates[, breaking, drop = FALSE], Difference = x$differences$difference),
      rbind(errors[, breaking, drop = FALSE], x$differences$standard_error)
    ),
    term_table("Fixed", shared, errors[1, fixed, drop = FALSE])
  )
  Filter(length, tables)
}

# nolint end

# A row per term, with standard errors beneath, so that many regimes stay readable.
term_table <- function(kind, estimates, errors) {
  if (ncol(estimates) == 0) {
    return(NULL)
  }
  rows <- lapply(seq_len(ncol(estimates)), function(j) {
    cells <- format_estimates(estimates[, j], errors[, j])
    rbind(c(colnames(estimates)[j], cells[, 1]), c("", paste0("(", cells[, 2], ")")))
  })
  header <- c(paste(kind, "(std. error)"), rownames(estimates))
  stats::setNames(data.frame(do.call(rbind, rows)), header)
}
