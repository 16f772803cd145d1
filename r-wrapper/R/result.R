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

# A test is also an `htest`, which spells the p-value `p.value`.
test_fields <- function(record) {
  significance <- significance_fields(record)
  c(
    list(statistic = c(statistic = record$statistic), p.value = significance$pvalue),
    significance, record[c("null_hypothesis", "alternative")]
  )
}

date_fields <- function(record, labels) {
  index <- record[["break_index"]]
  indices <- if ("break_indices" %in% names(record)) as.integer(unlist(record$break_indices))
  list(
    break_index = index, break_date = if (!is.null(index)) dates_at(labels, index),
    break_indices = indices, break_dates = if (!is.null(indices)) dates_at(labels, indices),
    path = path_frame(record[["path"]], labels),
    date_laws = if ("date_law" %in% names(record)) list(record$date_law) else record[["date_laws"]]
  )
}

# The regimes list the breaking terms and then the fixed ones, or a mean.
coefficient_fields <- function(record, labels) {
  named <- lapply(record[endsWith(names(record), "_terms")], function(marks) {
    resolve_marks(as.character(unlist(marks)), labels)
  })
  terms <- if (length(named) > 0) unlist(named, use.names = FALSE) else "mean"
  regimes <- regime_frame(record$regimes, terms, labels)
  regimes[names(record[["regime_columns"]])] <- record[["regime_columns"]]
  c(named[names(named) != "regime_terms"], list(
    regimes = regimes,
    coefficients = regime_matrix(record$regimes, "coefficients", terms, labels),
    standard_errors = regime_matrix(record$regimes, "standard_errors", terms, labels)
  ))
}

# From what `run_method` returns. The shared fields follow from the record, `copied` names others to
# take as they are, and `...` are the method's own. Those that are NULL are left out.
new_result <- function(run, ..., copied = NULL) {
  record <- run$record
  sample <- run$sample
  settings <- record$settings
  settings$dropped <- sample$dropped
  is_test <- "statistic" %in% names(record)
  fitted <- !is.null(record[["regimes"]][1][[1]][["coefficients"]])
  fields <- c(
    list(
      method = record$method, data.name = c(sample$labels$name, "y")[1], nobs = record$nobs,
      settings = settings, notes = c(sample$notes, record$notes), ...
    ),
    record[intersect(c("verdict", "conclusion", "n_units", "fitted", copied), names(record))],
    if (is_test) test_fields(record), date_fields(record, sample$labels),
    if (fitted) coefficient_fields(record, sample$labels)
  )
  kinds <- c(run$name, if ("breaking_terms" %in% names(record)) "regression", "result")
  structure(
    Filter(Negate(is.null), fields),
    sample = sample, record = record[!names(record) %in% c("path", "boundary", "fitted")],
    class = c(paste0("structbreak_", kinds), if (is_test) "htest")
  )
}

counted_result <- function(run, ...) {
  new_result(run, n_breaks = length(run$record$break_indices), ...)
}

sample_of <- function(result) {
  if (inherits(result, "structbreak_monitor")) watched_sample(result) else attr(result, "sample")
}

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

# The interval for each of a list of the core's date laws, one to a row.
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

# Where a result has both, `break_index` is only the best date for one break.
breaks_in <- function(result) {
  if (is.null(result[["break_indices"]])) result[["break_index"]] else result[["break_indices"]]
}

# A date that was given has no law.
laws_in <- function(result) Filter(Negate(is.null), result[["date_laws"]])
