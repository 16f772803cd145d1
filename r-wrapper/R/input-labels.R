# The user's names for what the core only counts. Positions count the sample's observations from 1.
#
# calendar: the input's dates, or NULL for 1..T. frequency: that of a `ts` calendar.
# rows: the input's row for each observation, if any were dropped or moved.
new_labels <- function(name = NULL, calendar = NULL, frequency = NULL, rows = NULL,
                       regressors = character(), units = character()) {
  list(
    name = name, calendar = calendar, frequency = frequency, rows = rows,
    regressors = regressors, units = units
  )
}

input_rows <- function(labels, positions) {
  if (is.null(labels$rows)) positions else labels$rows[positions]
}

# The dates as the input has them: the time of a `ts`, the index of a `zoo`.
dates_at <- function(labels, positions) {
  rows <- input_rows(labels, positions)
  if (is.null(labels$calendar)) rows else labels$calendar[rows]
}

# The dates as they print: 1898, 1973Q1, 1985-09.
date_text <- function(labels, positions) {
  dates <- dates_at(labels, positions)
  frequency <- labels$frequency
  if (inherits(dates, "yearqtr")) frequency <- 4
  if (inherits(dates, "yearmon")) frequency <- 12
  if (!is.null(frequency) && frequency > 1 && frequency == round(frequency)) {
    steps <- round(as.numeric(dates) * frequency)
    style <- switch(as.character(frequency), "4" = "%.0fQ%.0f", "12" = "%.0f-%02.0f", "%.0f(%.0f)")
    return(sprintf(style, steps %/% frequency, steps %% frequency + 1))
  }
  if (is.numeric(dates)) {
    return(format(dates, scientific = FALSE, trim = TRUE, digits = 10, drop0trailing = TRUE))
  }
  if (is.factor(dates) || is.character(dates)) as.character(dates) else format(dates)
}

# "1871-1898", or "1983-02 to 1984-12".
span_text <- function(labels, first, last) {
  from <- date_text(labels, first)
  to <- date_text(labels, last)
  paste0(from, ifelse(grepl("^[[:alnum:]]*$", paste0(from, to)), "-", " to "), to)
}

mark_text <- function(mark, labels) {
  parts <- strsplit(gsub("[][]", "", mark), " ")[[1]]
  kind <- c(parts, "[")[1]
  at <- as.numeric(parts[-1])
  dates <- if (is.null(labels$rows)) labels$calendar else labels$rows
  named <- function(names) if (at %in% seq_along(names)) names[at] else paste(parts, collapse = " ")
  switch(kind,
    "[" = "[",
    row = parts[2],
    span = span_text(labels, at[1], at[2]),
    date = date_text(labels, at),
    regressor = named(labels$regressors),
    name = named(labels$units),
    unit = sub("^([0-9]+)$", "unit \\1", named(labels$units)),
    if (at < 1 || at > length(dates)) {
      named(NULL)
    } else {
      paste0(if (is.null(labels$calendar)) "observation ", date_text(labels, at))
    }
  )
}

# Replaces the core's marks, such as "[observation 28]", with labels.
resolve_marks <- function(sentences, labels) {
  marks <- "\\[\\[|\\[(observation|regressor|unit|name|date|span|row)( [0-9]+){1,2}\\]"
  found <- gregexpr(marks, sentences)
  regmatches(sentences, found) <- lapply(regmatches(sentences, found), function(marks) {
    vapply(marks, mark_text, "", labels = labels, USE.NAMES = FALSE)
  })
  sentences
}

# The user's text on its way through the core. It comes back as it was, and is never a mark.
literal <- function(text) if (!is.null(text)) gsub("[", "[[", text, fixed = TRUE)

# The break indices of known dates, given as indices, dates, or dates as they print.
known_break <- function(sample, break_index, break_date) {
  if (is.null(break_date)) {
    return(break_index)
  }
  if (!is.null(break_index)) input_error("Give break_index or break_date, not both.")
  labels <- sample$labels
  dates <- if (inherits(break_date, "POSIXlt")) as.POSIXct(break_date) else break_date
  dates <- if (is_year_and_period(dates, labels)) list(dates) else as.list(dates)
  vapply(dates, position_of, 0L, labels, NROW(sample$values), USE.NAMES = FALSE)
}

# c(1983, 1) is one date of a `ts`, and c(1898, 1920) are two.
is_year_and_period <- function(date, labels) {
  is.numeric(date) && length(date) == 2 && !is.null(labels$frequency) &&
    date[2] < max(labels$frequency + 1, labels$calendar[1])
}

position_of <- function(date, labels, nobs) {
  if (is_year_and_period(date, labels)) date <- date[1] + (date[2] - 1) / labels$frequency
  if (length(date) != 1) input_error("Each element of break_date must be one date.")
  dates <- dates_at(labels, seq_len(nobs))
  found <- if (is.character(date) || is.character(dates)) {
    which(date_text(labels, seq_len(nobs)) == as.character(date))
  } else {
    which(abs(as.numeric(dates) - as.numeric(date)) < getOption("ts.eps"))
  }
  if (length(found) != 1) {
    input_error(
      "break_date ", format(date), " is not a date of the sample, which runs ",
      span_text(labels, 1, nobs), "."
    )
  }
  found
}
