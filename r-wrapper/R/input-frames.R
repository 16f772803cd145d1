# Brings the frames and models that people hold into the one form that the readers know.

time_names <- c("year", "quarter", "month", "date", "time", "period")

is_date_column <- function(column, name) {
  is_named <- tolower(name) %in% time_names
  is_text <- is.character(column) || is.factor(column)
  could_be <- inherits(column, c("Date", "POSIXt", "yearmon", "yearqtr")) ||
    (is_named && is.numeric(column)) || (is_text && (is_named || !grepl("^[0-9]+$", column[1])))
  all(could_be, is.null(dim(column))) && !anyNA(column) && !anyDuplicated(column) &&
    holds_dates(column)
}

only_date_column <- function(frame) {
  if (ncol(frame) < 2 || nrow(frame) == 0 || holds_dates(row_dates(frame))) {
    return(NULL)
  }
  found <- names(frame)[unlist(Map(is_date_column, frame, names(frame)))]
  if (length(found) == 1) found
}

# Dates a call's frame by `time`, or else by its only column of dates. Adds `date_column` and any
# `date_note`.
use_date_column <- function(given) {
  named <- is_name_or_formula(given[["y"]])
  holder <- c("y", "x", "data")[1 + named * (1 + !is.null(given[["data"]]))]
  frame <- given[[holder]]
  time <- given[["time"]]
  given$time <- NULL
  if (!is.data.frame(frame)) {
    if (!is.null(time)) input_error("time names a column, so the data must be a data frame.")
    return(given)
  }
  name <- if (is.null(time)) only_date_column(frame) else time
  if (is.null(name)) {
    return(given)
  }
  dates <- column_of(frame, name, "time")
  given$date_column <- name
  if (is.null(time)) given <- dated_unasked(given, name, dates)
  # The column stays where a formula may use it.
  used <- c(all.vars(if (inherits(given$y, "formula")) given$y), fixed_names(given[["fixed"]]))
  if (!(name %in% used || all(named, is.null(time), is.numeric(dates)))) frame[[name]] <- NULL
  given[[holder]] <- structure(as.data.frame(frame), calendar = dates)
  given
}

# A known date may still be given as the number of its row.
dated_unasked <- function(given, name, dates) {
  row <- given[["break_date"]]
  is_row <- is.numeric(row) && length(row) > 0 && all(row %in% seq_along(dates))
  if (is_row && !(is.numeric(dates) && any(row %in% dates))) given$break_date <- dates[row]
  given$date_note <- paste0("The dates were taken from the column ", name, ".")
  given
}

# A fitted `lm` gives its outcome and its columns.
unpack_model <- function(given) {
  model <- given[["y"]]
  if (!identical(class(model), "lm") || !is.null(model$offset)) {
    input_error("Only a plain lm, with no offset, can be read. Pass its data.")
  }
  if (!is.null(model$weights)) {
    if (!"weights" %in% names(given)) input_error("This method cannot use the lm's weights.")
    if (!is.null(given$weights)) input_error("The lm brings its own weights. Leave weights out.")
    given$weights <- model$weights
  }
  if (!"x" %in% names(given)) {
    input_error("This method takes no regression. Pass a series, such as the residuals.")
  }
  if (!is.null(given[["x"]]) || !is.null(given[["data"]])) {
    input_error("A model brings its own data. Leave x and data out.")
  }
  columns <- stats::model.matrix(model)
  ones <- attr(columns, "assign") == 0
  given$y <- stats::model.frame(model)[1]
  given$x <- columns[, !ones, drop = FALSE]
  if (!any(ones) && is_choice(c(given[["intercept"]], "breaking")[1], "breaking")) {
    given$intercept <- "none"
  }
  given
}

# A pdata.frame or a pseries of plm becomes a long frame, and its index gives `entity` and `time`.
unpack_panel <- function(given) {
  if (inherits(given$y, "pseries")) {
    index <- attr(given$y, "index")
    given$data <- structure(list(y = given$y), index = index, class = "pdata.frame")
    given$y <- "y"
  }
  for (role in intersect(c("x", "data"), names(given))) {
    if (!inherits(given[[role]], "pdata.frame")) next
    keys <- lapply(unclass(attr(given[[role]], "index"))[1:2], function(key) {
      labels <- utils::type.convert(as.character(key), as.is = TRUE, numerals = "no.loss")
      if (is.character(labels)) as.ordered(key) else labels
    })
    columns <- lapply(unclass(given[[role]]), function(column) {
      structure(unname(column), index = NULL, class = setdiff(oldClass(column), plain_classes))
    })
    columns[names(keys)] <- keys
    given[[role]] <- list2DF(columns)
    if ("entity" %in% names(given) && is.null(given$entity)) given$entity <- names(keys)[1]
    if (is.null(given[["time"]])) given$time <- names(keys)[2]
  }
  given
}

plain_classes <- c("pseries", "numeric", "integer", "logical", "character")
