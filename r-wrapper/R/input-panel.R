# Reads a balanced panel. On the way it is list(variables, fixed, labels, notes, left_out):
# `variables` are named T x N matrices, the outcome first, and `fixed` names some of the others.

balance_advice <- paste(
  'Fill the gaps, keep only the dates that all units share, or pass missing = "drop" to leave',
  "out the incomplete units."
)

is_name_or_formula <- function(y) inherits(y, "formula") || (is.character(y) && length(y) == 1)

# A sample that also has the core's `x` and `fixed`, which are lists of matrices.
as_panel <- function(y, x, data, entity, time, fixed, missing, name) {
  drop <- drops_missing(missing)
  named <- is_name_or_formula(y)
  if (named && is.null(data) && is.data.frame(x)) {
    data <- x
    x <- NULL
  }
  panel <- if (named || !is.null(data) || !is.null(c(entity, time))) {
    long_panel(y, x, data, entity, time, fixed, drop)
  } else {
    wide_panel(y, x, fixed, name)
  }
  panel_sample(panel, drop)
}

panel_sample <- function(panel, drop) {
  terms <- names(panel$variables)[-1]
  if (anyDuplicated(terms) > 0) {
    input_error('Two regressors are named "', terms[anyDuplicated(terms)], '". Rename one.')
  }
  for (unknown in setdiff(panel$fixed, terms)) {
    input_error('fixed names "', unknown, '", which is not among ', toString(terms), ".")
  }
  panel <- if (drop) drop_incomplete(panel) else refuse_gaps(panel)
  held <- terms %in% panel$fixed
  panel$labels$name <- names(panel$variables)[1]
  panel$labels$regressors <- c(terms[!held], terms[held])
  regressors <- unname(panel$variables[-1])
  list(
    values = panel$variables[[1]], x = regressors[!held], fixed = regressors[held],
    labels = panel$labels, notes = panel$notes, dropped = if (drop) length(panel$left_out)
  )
}

wide_panel <- function(y, x, fixed, name) {
  held <- if (!is.character(fixed)) wide_variables(fixed, "fixed", "z")
  given <- c(stats::setNames(list(y), name), wide_variables(x, "x", "x"), held)
  labels <- wide_labels(y, "y")
  variables <- Map(wide_matrix, given, c("y", names(given)[-1]), list(labels), list(NROW(y)))
  if (is.null(colnames(y))) {
    labels$units <- as.character(seq_len(NCOL(y)))
  } else {
    by_label <- order(utils::type.convert(labels$units, as.is = TRUE), method = "radix")
    labels$units <- labels$units[by_label]
    variables <- lapply(variables, function(values) values[, by_label, drop = FALSE])
  }
  notes <- character()
  times <- if (is.character(labels$calendar)) text_times(labels$calendar)
  if (!is.null(times) && min(times) >= 1000 && is.unsorted(times)) {
    labels$rows <- order(times)
    variables <- lapply(variables, function(values) values[labels$rows, , drop = FALSE])
    notes <- "The dates were not in order, so the data were sorted."
  }
  fixed <- if (is.character(fixed)) fixed else names(held)
  list(variables = variables, fixed = fixed, labels = labels, notes = notes)
}

wide_labels <- function(data, name) {
  labels <- labels_of(data, name)
  numbered <- is.data.frame(data) && is.integer(attr(data, "row.names")) &&
    !all(attr(data, "row.names") %in% 1000:2999)
  if (is.null(labels$calendar) && !numbered) labels["calendar"] <- list(rownames(data))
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

# Raises a message that has marks, as the core's do.
panel_error <- function(labels, ...) stop(core_condition(paste0(...), labels))

refuse_gaps <- function(panel) {
  for (j in which(vapply(panel$variables, anyNA, NA))) {
    absent <- is.na(panel$variables[[j]])
    place <- which(absent, arr.ind = TRUE)[1, ]
    remedy <- balance_advice
    if (all(absent[place[1], ])) {
      remedy <- 'No unit has that date: remove it, or pass missing = "drop".'
    }
    panel_error(
      panel$labels, names(panel$variables)[j], " is missing for [unit ", place[2],
      "] at [observation ", place[1], "] (", sum(absent),
      " missing in all), but the panel must be balanced. ", remedy
    )
  }
  panel
}

# Drops the dates that no unit has, as after a lag, and then the units that have a gap.
drop_incomplete <- function(panel) {
  absent <- Reduce(`|`, lapply(panel$variables, is.na))
  empty <- rowSums(!absent) == 0
  complete <- colSums(absent[!empty, , drop = FALSE]) == 0
  if (all(empty) || !any(complete)) {
    input_error(
      "All ", ncol(absent), " units have a missing value, so none would be left. ",
      "Fill the gaps, or keep only the dates that all units share."
    )
  }
  if (any(empty)) {
    panel$notes <- c(panel$notes, sprintf(
      "Dropped %d %s that no unit has in full, starting at %s.",
      sum(empty), ngettext(sum(empty), "date", "dates"),
      mark_text(sprintf("[observation %d]", which(empty)[1]), panel$labels)
    ))
    panel$labels$rows <- input_rows(panel$labels, which(!empty))
  }
  panel$variables <- lapply(panel$variables, function(v) v[!empty, complete, drop = FALSE])
  panel$left_out <- c(panel$left_out, panel$labels$units[!complete])
  panel$labels$units <- panel$labels$units[complete]
  lost <- length(panel$left_out)
  if (lost > 0) {
    panel$notes <- c(panel$notes, sprintf(
      "%d incomplete %s dropped: %s.",
      lost, ngettext(lost, "unit was", "units were"), toString(panel$left_out)
    ))
  }
  panel
}
