# The regressors and the dates of the steps that a forecast covers.

# What made a formula's columns, with the variables that have a value for each row.
recipe_of <- function(frame, variables, contrasts) {
  terms <- stats::delete.response(attr(frame, "terms"))
  values <- sapply(all.vars(terms), function(name) {
    if (name %in% names(variables)) variables[[name]] else get0(name, environment(terms))
  }, simplify = FALSE)
  by_row <- Filter(function(value) is.atomic(value) && length(value) == nrow(frame), values)
  levels <- lapply(Filter(function(column) is.factor(column) || is.character(column), frame[-1]), factor)
  list(
    terms = terms, variables = lapply(by_row, undated), levels = lapply(levels, base::levels),
    contrasts = contrasts, rows = nrow(frame)
  )
}

undated <- function(value) {
  if (stats::is.ts(value) || inherits(value, "zoo")) as.vector(unclass(value)) else value
}

# A row for each step, with the columns of `sample$regressors`.
future_regressors <- function(sample, newdata) {
  wanted <- sample$labels$regressors
  if (is.null(dim(newdata)) && !is.list(newdata)) {
    newdata <- if (length(wanted) == 1) cbind(as.vector(newdata)) else rbind(newdata)
  }
  if (!is.list(newdata) && is.null(colnames(newdata))) {
    if (ncol(newdata) != length(wanted)) {
      input_error("newdata needs a row for each step, and a column for each of ", toString(wanted), ".")
    }
    colnames(newdata) <- if (is.null(sample$given_order)) wanted else sample$given_order
  }
  columns <- lapply(formula_variables(newdata), undated)
  if (!all(wanted %in% names(columns)) && !is.null(sample$recipe)) {
    columns <- c(columns_by_recipe(sample, columns), columns)
  }
  for (absent in setdiff(wanted, names(columns))) {
    input_error("newdata lacks ", absent, ". Give ", toString(wanted), ".")
  }
  do.call(cbind, Map(as_numbers, columns[wanted], wanted))
}

# The new rows follow the sample's, so that a term that counts or lags rows goes on from it.
columns_by_recipe <- function(sample, new) {
  recipe <- sample$recipe
  for (absent in setdiff(names(recipe$variables), names(new))) {
    input_error("newdata lacks ", absent, ". Give ", toString(names(recipe$variables)), ".")
  }
  whole <- Map(function(past, later) {
    if (is.factor(past)) later <- factor(later, union(levels(past), later), ordered = is.ordered(past))
    c(past, later)
  }, recipe$variables, new[names(recipe$variables)])
  x <- in_formula(recipe$terms, stats::model.matrix(
    recipe$terms, stats::model.frame(recipe$terms, whole, na.action = stats::na.pass, xlev = recipe$levels),
    contrasts.arg = recipe$contrasts
  ))
  made <- intersect(colnames(x), sample$labels$regressors)
  past <- x[input_rows(sample$labels, seq_along(sample$values)), made]
  if (nrow(x) <= recipe$rows || !isTRUE(all.equal(as.vector(past), as.vector(sample$regressors[, made])))) {
    input_error(
      "The formula cannot be carried on to new rows. Give the future values of its terms, as ",
      "columns named ", toString(made), "."
    )
  }
  lapply(asplit(x[-seq_len(recipe$rows), made, drop = FALSE], 2), as.vector)
}

# The calendar's next dates; NULL if it has no rule.
next_dates <- function(labels, nobs, steps) {
  dates <- dates_at(labels, seq_len(nobs))
  if (is.character(dates) || is.factor(dates)) {
    return(NULL)
  }
  if (inherits(dates, c("Date", "POSIXt"))) {
    return(next_days(dates, steps))
  }
  gaps <- sort(diff(as.numeric(dates)))
  dates[nobs] + gaps[ceiling(length(gaps) / 2)] * seq_len(steps)
}

next_days <- function(dates, steps) {
  last <- dates[length(dates)]
  gaps <- as.numeric(diff(dates), units = "days")
  gap <- stats::median(gaps)
  day <- if (inherits(dates, "Date")) 1 else 86400
  if (gap > 25) {
    # The day after a month's end keeps its place in every month.
    shift <- if (all(as.POSIXlt(dates + day)$mday == 1)) day else 0
    months <- paste(round(gap / 30.44), "months")
    return(seq(last + shift, by = months, length.out = steps + 1)[-1] - shift)
  }
  if (gap == 1 && length(dates) > 7 && all(as.POSIXlt(dates)$wday %in% 1:5)) {
    days <- seq(last, by = if (day == 1) "day" else "DSTday", length.out = 2 * steps + 3)[-1]
    return(utils::head(days[as.POSIXlt(days)$wday %in% 1:5], steps))
  }
  last + gap * day * seq_len(steps)
}
