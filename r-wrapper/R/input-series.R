# Turns the user's data into a sample: list(values, labels, notes, dropped).

# The calendar of a `ts` or a `zoo`, the names of a vector, or row names.
labels_of <- function(data, name) {
  if (stats::is.ts(data)) {
    return(new_labels(name, as.numeric(stats::time(data)), stats::frequency(data)))
  }
  if (inherits(data, "zoo")) {
    return(new_labels(name, zoo::index(data)))
  }
  new_labels(name, if (is.null(dim(data))) names(data) else row_dates(data))
}

# Row names that are numbers are usually left over from a subset, and count only if they are years.
row_dates <- function(data) {
  if (!is.null(attr(data, "calendar"))) {
    return(attr(data, "calendar"))
  }
  rows <- if (is.data.frame(data)) attr(data, "row.names") else rownames(data)
  if (is.character(rows) || holds_dates(rows)) rows
}

as_numbers <- function(data, name) {
  if (inherits(data, "zoo")) data <- zoo::coredata(data)
  if (!is.numeric(data) && !is.logical(data)) {
    kind <- if (is.character(data)) "text" else paste("values of class", class(data)[1])
    input_error(name, " holds ", kind, ". Convert it to real numbers first.")
  }
  as.double(data)
}

# One series in the order given.
labelled_values <- function(y, name) {
  if (length(dim(y)) > 2 || NCOL(y) != 1) {
    input_error("y must be one series, but it has ", NCOL(y), " columns. Pass one of them.")
  }
  labels <- labels_of(y, if (is.data.frame(y)) names(y) else name)
  # The row names of a single column count only if they are dates.
  if (!is.null(dim(y)) && is.character(labels$calendar) && !holds_dates(labels$calendar)) {
    labels["calendar"] <- list(NULL)
  }
  list(values = as_numbers(if (is.data.frame(y)) y[[1]] else y, "y"), labels = labels)
}

# The core finds the values that are not finite.
as_series <- function(y, missing, name) {
  given <- labelled_values(y, name)
  sample <- arrange(given$labels, list(given$values), missing)
  sample$values <- c(sample$values)
  sample$arguments <- list(y = as.array(sample$values))
  sample
}

# What the caller wrote for y, short enough for a title; NULL if that names nothing.
argument_text <- function(expression) {
  if (is.language(expression) && !identical(expression, quote(y))) {
    strtrim(deparse(expression, width.cutoff = 60L, nlines = 1L), 60)
  }
}
