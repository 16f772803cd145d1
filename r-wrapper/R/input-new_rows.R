# The observations that update a monitor, and dates as a saved state spells them.

# y, x, the `dates` if the monitor has any, and the `variables` that a formula was evaluated on.
new_rows <- function(state, y, x, data) {
  history <- attr(state, "history")
  if (all(is.null(data), is.null(x), NCOL(y) > 1)) {
    data <- y
    y <- NULL
  }
  if (if (is.null(data)) is.null(y) else !all(is.null(y), is.null(x))) {
    input_error("Give the new values as y and any x, or a frame of them as data.")
  }
  rows <- if (is.null(data)) rows_of_values(history, y, x) else rows_of_frame(state, data)
  if (length(rows$y) > 0 && !is.null(attr(state, "recent"))) {
    rows$dates <- dates_of_rows(state, if (is.null(data)) y else data, length(rows$y))
  }
  rows
}

rows_of_values <- function(history, y, x) {
  y <- as_numbers(if (is.data.frame(y)) y[[1]] else y, "y")
  wanted <- history$labels$regressors
  if (is.null(x)) {
    return(list(y = y, x = matrix(0, length(y), 0)))
  }
  if (is.null(dim(x))) x <- if (length(y) == 1) rbind(x) else cbind(undated(x), deparse.level = 0)
  given <- colnames(x)
  x <- as_columns(x, "x", "x", NROW(x))
  if (setequal(given, wanted) && ncol(x) == length(wanted)) {
    x <- x[, wanted, drop = FALSE]
  } else if (!is.null(given) && !identical(wanted, sprintf("x%d", seq_along(wanted)))) {
    input_error(
      "The new x has the columns ", toString(given), ", but the history has ", toString(wanted),
      ". Give the same ones."
    )
  }
  list(y = y, x = unname(x))
}

rows_of_frame <- function(state, data) {
  history <- attr(state, "history")
  columns <- lapply(formula_variables(data), undated)
  y <- new_outcome(history, columns)
  wanted <- history$labels$regressors
  if (all(wanted %in% names(columns)) || is.null(history$recipe)) {
    x <- if (length(wanted) > 0) future_regressors(history, columns) else matrix(0, length(y), 0)
    return(list(y = y, x = unname(x)))
  }
  # A term may count or lag rows, so it is evaluated on all the new ones.
  variables <- list2DF(columns[intersect(names(history$recipe$variables), names(columns))])
  later <- rbind(joined_chunks(attr(state, "chunks"))$variables, variables)
  if (nrow(later) != attr(state, "sums")$count + length(y)) {
    input_error("Earlier updates gave the formula's terms, not its columns. Give y and x again.")
  }
  x <- future_regressors(history, later)[nrow(later) - length(y) + seq_along(y), , drop = FALSE]
  list(y = y, x = unname(x), variables = variables)
}

new_outcome <- function(history, columns) {
  name <- c(history$labels$name, "y")[1]
  if (name %in% names(columns)) {
    return(as_numbers(columns[[name]], name))
  }
  outcome <- history$formula[[2]]
  by_row <- c("(", "+", "-", "*", "/", "^", "I", "log", "log1p", "log10", "exp", "sqrt", "asinh")
  if (is.null(outcome) || !all(all.names(outcome) %in% c(by_row, names(columns)))) {
    input_error("The new data lack ", name, ". Give it as a column of that name, or as y.")
  }
  as_numbers(eval(outcome, columns, environment(history$formula)), name)
}

# Their own, in the kind of the monitor's, or else those that follow in the calendar.
dates_of_rows <- function(state, given, count) {
  recent <- attr(state, "recent")
  history <- attr(state, "history")
  labels <- new_labels(calendar = recent, frequency = history$labels$frequency)
  named <- if (is.data.frame(given)) c(history$time, only_date_column(given))
  column <- intersect(named, names(given))[1]
  has_column <- length(column) > 0 && !is.na(column)
  own <- if (has_column) new_labels(calendar = given[[column]]) else labels_of(given, NULL)
  if (is.null(own$calendar)) {
    return(following_dates(labels, count))
  }
  both <- c(recent[length(recent)], conformed(own, labels))
  order <- calendar_of(both)
  steps <- diff(if (is.null(order$texts)) order$times else xtfrm(both))
  has_order <- is.numeric(both) || holds_dates(both)
  late <- which(is.na(steps) | steps < getOption("ts.eps") & has_order)
  if (length(late) > 0) {
    shown <- date_text(new_labels(calendar = both, frequency = labels$frequency), late[1] + 0:1)
    input_error(
      "The date ", shown[2], " does not come after ", shown[1],
      ". Give only new observations, in order."
    )
  }
  both[-1]
}

following_dates <- function(labels, count) {
  recent <- labels$calendar
  if (!is.null(labels$frequency)) {
    return(recent[length(recent)] + seq_len(count) / labels$frequency)
  }
  times <- core_call("later_times", list(calendar = local_calendar(recent), steps = count))$times
  dates <- later_dates(list(labels = labels, values = recent), times)
  if (is.null(dates)) {
    input_error("The next dates cannot be told from the history's. Give the new rows with theirs.")
  }
  dates
}

# A saved state gives quarters and months as the times of a `ts`, and they may come back as days.
conformed <- function(own, known) {
  dates <- own$calendar
  recent <- known$calendar
  if (is.character(recent) || is.factor(recent)) {
    texts <- stored_texts(own)
    return(if (is.factor(recent)) factor(texts, texts, ordered = FALSE) else texts)
  }
  if (is.factor(dates)) dates <- as.character(dates)
  if (is.character(dates)) dates <- labels_of_texts(dates)$calendar
  if (identical(oldClass(dates), oldClass(recent))) dates else converted_dates(dates, known)
}

converted_dates <- function(dates, known) {
  recent <- known$calendar
  is_day <- function(dates) inherits(dates, c("Date", "POSIXt"))
  if (is.character(dates) || is_day(recent) && !is_day(dates)) {
    input_error("The new dates are of another kind than the monitor's, which are days or times.")
  }
  if (is_day(recent)) {
    return(if (inherits(recent, "Date")) as.Date(format(dates, "%F")) else as.POSIXct(dates))
  }
  if (is_day(dates)) {
    per_year <- c(known$frequency, calendar_of(recent)$per_year, 1)[1]
    parts <- as.POSIXlt(dates)
    dates <- parts$year + 1900 + floor(parts$mon / 12 * per_year) / per_year
  }
  structure(as.numeric(dates), class = oldClass(recent))
}

stored_texts <- function(labels) {
  dates <- labels$calendar
  if (inherits(dates, "POSIXt")) {
    zone <- if (!isTRUE(labels$is_zoneless)) "+00:00"
    return(paste0(format(dates, "%F %H:%M:%OS6", tz = "UTC"), zone))
  }
  if (!isTRUE(labels$frequency %in% c(4, 12))) labels$frequency <- NULL
  if (!is.null(dates)) date_text(labels, seq_along(dates))
}

labels_of_texts <- function(texts) {
  all_match <- function(pattern) all(grepl(paste0("^", pattern, "$"), texts))
  if (length(texts) == 0) {
    return(new_labels())
  }
  if (all_match("[0-9]{4}Q[1-4]") || all_match("[0-9]{4}-[0-9]{2}")) {
    frequency <- if (all_match(".*Q.")) 4 else 12
    parts <- as.numeric(substring(texts, 6)) - 1
    times <- as.numeric(substr(texts, 1, 4)) + parts / frequency
    return(new_labels(calendar = times, frequency = frequency))
  }
  has_zone <- all_match(".{10}[ T].*[-+][0-9]{2}:[0-9]{2}")
  dates <- if (all_match("-?(0|[1-9][0-9]*)(\\.[0-9]+)?")) {
    as.numeric(texts)
  } else if (all_match("[0-9]{4}-[0-9]{2}-[0-9]{2}")) {
    as.Date(texts, "%F")
  } else if (has_zone) {
    as.POSIXct(sub(":(..)$", "\\1", sub("T", " ", texts)), "UTC", "%F %H:%M:%OS%z")
  } else {
    as.POSIXct(sub("T", " ", texts), "UTC", "%F %H:%M:%OS")
  }
  labels <- new_labels(calendar = if (anyNA(dates)) texts else dates)
  # R has no times without a zone, but a state that came without one is saved so again.
  labels$is_zoneless <- !has_zone
  labels
}
