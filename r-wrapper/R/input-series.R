# Turns the user's data into a sample: list(values, labels, notes, dropped).

drops_missing <- function(missing) {
  if (!is.character(missing) || length(missing) != 1 || !tolower(missing) %in% c("raise", "drop")) {
    input_error('missing must be one of "raise", "drop".')
  }
  tolower(missing) == "drop"
}

# The calendar of a `ts` or a `zoo`, or the names of a vector.
labels_of <- function(data, name) {
  if (stats::is.ts(data)) {
    return(new_labels(name, as.numeric(stats::time(data)), stats::frequency(data)))
  }
  calendar <- if (inherits(data, "zoo")) zoo::index(data) else if (is.null(dim(data))) names(data)
  if (anyDuplicated(calendar) > 0) {
    repeated <- date_text(new_labels(calendar = calendar), anyDuplicated(calendar))
    input_error(name, " has the date ", repeated, " more than once. Keep one row for each date.")
  }
  new_labels(name, calendar)
}

as_numbers <- function(data, name) {
  if (inherits(data, "zoo")) data <- zoo::coredata(data)
  if (!is.numeric(data) && !is.logical(data)) {
    kind <- if (is.character(data)) "text" else paste("values of class", class(data)[1])
    input_error(name, " holds ", kind, ". Convert it to real numbers first.")
  }
  as.double(data)
}

# One series. The core finds the values that are not finite.
as_series <- function(y, missing, name = "y") {
  drop <- drops_missing(missing)
  if (length(dim(y)) > 2 || NCOL(y) != 1) {
    input_error("y must be one series, but it has ", NCOL(y), " columns. Pass one of them.")
  }
  if (is.data.frame(y)) {
    name <- names(y)
    y <- y[[1]]
  }
  sample <- list(values = as_numbers(y, "y"), labels = labels_of(y, name), notes = character())
  if (drop) drop_rows(sample, is.na(sample$values), "missing value") else sample
}

# Leaves out the `absent` observations of `values`. The rest keep their dates.
drop_rows <- function(sample, absent, what) {
  count <- sum(absent)
  sample$dropped <- count
  if (count == 0) {
    return(sample)
  }
  if (all(absent)) input_error("All ", count, " observations are missing.")
  first <- mark_text(sprintf("[observation %d]", which(absent)[1]), sample$labels)
  sample$notes <- c(sample$notes, if (count == 1) {
    sprintf("1 %s was dropped, at %s.", what, first)
  } else {
    sprintf("%d %ss were dropped, the first at %s.", count, what, first)
  })
  sample$values <- sample$values[!absent]
  sample$labels$rows <- input_rows(sample$labels, which(!absent))
  sample
}

# What the caller wrote for an argument, short enough for a title.
argument_text <- function(expression) {
  if (!is.language(expression)) {
    return("y")
  }
  strtrim(deparse(expression, width.cutoff = 60L, nlines = 1L), 60)
}
