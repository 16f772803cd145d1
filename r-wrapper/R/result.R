# Results are lists with the fields of the Python API. These functions build the shared parts.

significance_fields <- function(record) {
  critical_values <- as.numeric(unlist(record[["critical_values"]]))
  names(critical_values) <- c("0.1", "0.05", "0.01")[seq_along(critical_values)]
  list(
    pvalue = if (is.null(record[["pvalue"]])) NA_real_ else record[["pvalue"]],
    pvalue_is_bound = record[["pvalue_is_bound"]],
    critical_values = critical_values
  )
}

# `...` are the method's own fields; those that are NULL are left out.
new_result <- function(class, record, sample, ...) {
  settings <- record$settings
  settings$dropped <- sample$dropped
  fields <- list(
    method = record$method, data.name = sample$labels$name, nobs = record$nobs,
    settings = settings, notes = c(sample$notes, record$notes), verdict = record[["verdict"]], ...
  )
  structure(
    Filter(Negate(is.null), fields),
    sample = sample, class = c(paste0("structbreak_", class), "structbreak_result")
  )
}

# A test is also an `htest`, which spells the p-value `p.value`.
new_test <- function(class, record, sample, ...) {
  significance <- significance_fields(record)
  result <- new_result(
    class, record, sample,
    statistic = c(statistic = record$statistic), pvalue = significance$pvalue,
    p.value = significance$pvalue, pvalue_is_bound = significance$pvalue_is_bound,
    critical_values = significance$critical_values, null_hypothesis = record$null_hypothesis,
    alternative = record$alternative, conclusion = record[["conclusion"]], ...
  )
  class(result) <- c(class(result), "htest")
  result
}

sample_of <- function(result) attr(result, "sample")

# The core's path as a data frame by break date; NULL if there is none.
path_frame <- function(path, labels) {
  if (is.null(path)) {
    return(NULL)
  }
  index <- path$first - 1L + seq_along(path$values)
  data.frame(break_index = index, date = dates_at(labels, index), statistic = path$values)
}

# Each regime's first and last date and its size.
regime_spans <- function(regimes, labels) {
  start <- vapply(regimes, `[[`, 0, "start")
  end <- vapply(regimes, `[[`, 0, "end")
  data.frame(start = dates_at(labels, start + 1), end = dates_at(labels, end), nobs = end - start)
}

# A matrix of "coefficients" or "standard_errors", with a row for each regime.
regime_matrix <- function(regimes, field, terms, labels) {
  spans <- vapply(regimes, function(regime) span_text(labels, regime$start + 1, regime$end), "")
  values <- unlist(lapply(regimes, `[[`, field))
  matrix(values, length(regimes), byrow = TRUE, dimnames = list(spans, terms))
}

# The spans, then each term's coefficient and its standard error, `<term>_se`.
regime_frame <- function(regimes, terms, labels) {
  estimates <- regime_matrix(regimes, "coefficients", terms, labels)
  errors <- regime_matrix(regimes, "standard_errors", paste0(terms, "_se"), labels)
  both <- cbind(estimates, errors)[, order(rep(seq_along(terms), 2)), drop = FALSE]
  frame <- data.frame(regime_spans(regimes, labels), both, check.names = FALSE, row.names = NULL)
  stats::setNames(frame, make.unique(names(frame)))
}

# Bai's interval for each of a list of the core's date laws, one to a row.
date_intervals <- function(laws, labels, level) {
  ends <- lapply(laws, function(law) core_call("date_interval", c(law, confidence_level = level)))
  low <- vapply(ends, `[[`, 0L, "low")
  high <- vapply(ends, `[[`, 0L, "high")
  data.frame(
    low = low, break_index = vapply(laws, `[[`, 0L, "break_index"), high = high,
    low_date = dates_at(labels, low), high_date = dates_at(labels, high),
    clipped = vapply(ends, `[[`, NA, "clipped")
  )
}

labels_in <- function(result) sample_of(result)$labels

breaks_in <- function(result) c(result[["break_index"]], result[["break_indices"]])

# A date that was given has no law.
laws_in <- function(result) Filter(Negate(is.null), result[["date_laws"]])
