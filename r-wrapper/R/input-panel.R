# Reads a panel. On the way it is list(variables, fixed, labels, notes, left_out):
# `variables` are named T x N matrices, the outcome first, and `fixed` names some of the others.

is_name_or_formula <- function(y) inherits(y, "formula") || (is.character(y) && length(y) == 1)

# A report keeps missing cells only where it can: in a regression, and if none are to be dropped.
as_panel_for <- function(method, given, name, slopes) {
  if (method != "panel_report") {
    return(as_panel(given, name, slopes, unbalanced = method == "panel_breaks"))
  }
  tryCatch(as_panel(given, name, slopes), structbreak_input_error = function(refusal) {
    sample <- as_panel(given, name, slopes, unbalanced = TRUE)
    if (length(sample$arguments$x) == 0) stop(refusal)
    sample
  })
}

# Names in `averages` become the core's `averaged`.
with_averaged <- function(given, regressors) {
  names <- given[["averages"]]
  if (!is.character(names)) {
    return(given)
  }
  for (unknown in setdiff(names, regressors)) {
    input_error('averages names "', unknown, '", which is not among ', toString(regressors), ".")
  }
  given$averages <- TRUE
  c(given, list(averaged = as.list(match(names, regressors) - 1L)))
}

# A sample with `arguments`: the core's y, and `x` and `fixed`, which are lists of matrices.
as_panel <- function(given, name, slopes, unbalanced = FALSE) {
  y <- given[["y"]]
  x <- given[["x"]]
  data <- given[["data"]]
  named <- is_name_or_formula(y)
  if (named && is.null(data) && is.data.frame(x)) {
    data <- x
    x <- NULL
  }
  time <- given[["time"]] # `$` would find time_effects.
  panel <- if (named || !is.null(data) || !is.null(c(given$entity, time))) {
    long_panel(y, x, data, given$entity, time, given[["fixed"]], given$missing, unbalanced)
  } else {
    wide_panel(y, x, given[["fixed"]], name)
  }
  panel_sample(panel, given$missing, slopes, unbalanced)
}

panel_sample <- function(panel, missing, slopes, unbalanced) {
  terms <- names(panel$variables)[-1]
  if (anyDuplicated(terms) > 0) {
    input_error('Two regressors are named "', terms[anyDuplicated(terms)], '". Rename one.')
  }
  for (unknown in setdiff(panel$fixed, terms)) {
    input_error('fixed names "', unknown, '", which is not among ', toString(terms), ".")
  }
  if (length(terms) > 0 && !slopes) {
    input_error(
      "This method takes no regressors, but the formula has ", toString(terms),
      ". Name one variable, or write log(y) ~ 1."
    )
  }
  held <- terms %in% panel$fixed
  labels <- panel$labels
  if (nzchar(names(panel$variables)[1])) labels$name <- names(panel$variables)[1]
  labels$regressors <- terms[order(held)]
  variables <- panel$variables[c(1, 1 + order(held))]
  left_out <- as.list(literal(panel$left_out))
  sample <- arrange(
    labels, variables, missing,
    panel = TRUE, left_out = left_out, unbalanced = unbalanced
  )
  sample$notes <- c(panel$notes, sample$notes)
  sample$arguments <- list(
    y = sample$values, x = sample$others[!sort(held)], fixed = sample$others[sort(held)]
  )
  sample
}

wide_panel <- function(y, x, fixed, name) {
  held <- if (!is.character(fixed)) wide_variables(fixed, "fixed", "z")
  given <- c(stats::setNames(list(y), c(name, "")[1]), wide_variables(x, "x", "x"), held)
  labels <- wide_labels(y, NULL)
  variables <- Map(wide_matrix, given, c("y", names(given)[-1]), list(labels), list(NROW(y)))
  if (is.null(colnames(y))) {
    labels$units <- as.character(seq_len(NCOL(y)))
  } else {
    by_label <- order(utils::type.convert(labels$units, as.is = TRUE), method = "radix")
    labels$units <- labels$units[by_label]
    variables <- lapply(variables, function(values) values[, by_label, drop = FALSE])
  }
  fixed <- if (is.character(fixed)) fixed else names(held)
  list(variables = variables, fixed = fixed, labels = labels)
}

wide_labels <- function(data, name) {
  labels <- labels_of(data, name)
  labels$units <- if (is.null(colnames(data))) character(NCOL(data)) else colnames(data)
  twice <- anyDuplicated(colnames(data))
  if (twice > 0) {
    input_error('Two units are named "', labels$units[twice], '". Keep one column per unit.')
  }
  labels
}

# An argument's T x N variables. Those without a name are called x1, x2, ... or z1, z2, ...
wide_variables <- function(value, role, prefix) {
  if (is.character(value) && is.null(dim(value))) {
    input_error(role, " holds names, which need a long frame with entity and time.")
  }
  parts <- if (length(dim(value)) == 3) {
    asplit(value, 3)
  } else if (is.null(value) || (is.list(value) && !is.data.frame(value))) {
    as.list(value)
  } else {
    list(value)
  }
  parts <- lapply(parts, identity)
  known <- if (is.null(names(parts))) character(length(parts)) else names(parts)
  stats::setNames(parts, ifelse(nzchar(known), known, paste0(prefix, seq_along(parts))))
}

check_panel_shape <- function(data, name, labels, nobs) {
  shape <- if (is.null(dim(data))) c(length(data), 1) else dim(data)
  if (length(shape) != 2 || any(shape != c(nobs, length(labels$units))) || any(shape == 0)) {
    input_error(
      name, " is ", paste(shape, collapse = " x "), ". Give every variable a row per date and a ",
      "column per unit", if (name != "y") sprintf(" (y is %d x %d)", nobs, length(labels$units)),
      "."
    )
  }
}

# T x N doubles. Where both have labels, rows and columns are matched to the outcome's.
wide_matrix <- function(data, name, labels, nobs) {
  check_panel_shape(data, name, labels, nobs)
  own <- wide_labels(data, name)
  if (is.data.frame(data)) {
    data <- unlist(Map(as_numbers, data, paste(name, "of", own$units)), use.names = FALSE)
  }
  values <- matrix(as_numbers(data, name), nobs)
  if (!is.null(labels$calendar) && !is.null(own$calendar)) {
    dates <- lapply(list(labels, own), date_text, seq_len(nobs))
    values <- values[matching_labels(dates[[1]], dates[[2]], name, "date"), , drop = FALSE]
  }
  if (ncol(values) > 1 && all(nzchar(c(labels$units, own$units)))) {
    values <- values[, matching_labels(labels$units, own$units, name, "unit"), drop = FALSE]
  }
  values
}

matching_labels <- function(ours, theirs, name, kind) {
  if (identical(ours, theirs)) {
    return(seq_along(ours))
  }
  for (absent in setdiff(ours, theirs)) {
    input_error(
      "y has the ", kind, " ", absent, ", but ", name, " does not. Give both the same ", kind, "s."
    )
  }
  match(ours, theirs)
}
