# Hands the dates and the gaps of the input to the core, which decides what rows to use.

# The dates as the core takes them: numbers, and what they stand for.
calendar_of <- function(dates) {
  numbers <- function(scale, times) list(scale = scale, times = as.array(as.double(times)))
  if (is.ordered(dates) && !holds_dates(levels(dates))) {
    numbers("ranks", dates)
  } else if (is.character(dates) || is.factor(dates)) {
    texts <- unique(as.character(dates[!is.na(dates)]))
    c(numbers("labels", match(dates, texts) - 1), list(texts = as.list(texts)))
  } else if (inherits(dates, c("yearqtr", "yearmon"))) {
    per_year <- if (inherits(dates, "yearqtr")) 4 else 12
    c(numbers("periods", round(as.double(dates) * per_year)), per_year = per_year)
  } else if (inherits(dates, c("Date", "POSIXt"))) {
    numbers("seconds", as.POSIXct(dates))
  } else {
    numbers("numbers", dates)
  }
}

# The sample's dates as the core takes them to find seasons.
timeline_of <- function(sample) {
  if (is.null(sample$labels$calendar)) {
    return(NULL)
  }
  dates <- dates_at(sample$labels, seq_len(NROW(sample$values)))
  c(local_calendar(dates), frequency = sample$labels$frequency)
}

local_calendar <- function(dates) {
  if (inherits(dates, "POSIXt")) dates <- as.POSIXct(format(dates, "%F %H:%M:%OS6"), tz = "UTC")
  calendar_of(dates)
}

holds_dates <- function(dates) {
  length(dates) > 0 && core_call("holds_dates", list(calendar = calendar_of(dates)))$holds_dates
}

# The sample of the first variable, with the `others` on its rows. `labels` are the input's.
arrange <- function(labels, variables, missing, ...) {
  variables <- lapply(unname(variables), as.matrix)
  dated <- !is.null(labels$calendar) && is.null(labels$frequency)
  arguments <- list(
    calendar = if (dated) calendar_of(labels$calendar), variables = variables, missing = missing,
    name = literal(labels$name), ...
  )
  found <- core_call("arrange", arguments, labels)
  if (!is.null(found$rows)) {
    labels$rows <- as.integer(found$rows + 1)
    variables <- lapply(variables, function(values) values[labels$rows, , drop = FALSE])
  }
  if (!is.null(found$units)) {
    labels$units <- labels$units[found$units + 1]
    variables <- lapply(variables, function(values) values[, found$units + 1, drop = FALSE])
  }
  list(
    values = variables[[1]], others = variables[-1], labels = labels, notes = found$notes,
    dropped = found$dropped
  )
}
