# The regressors and the dates of the steps that a forecast covers.

# What made a formula's columns, with the variables that have a value for each row.
recipe_of <- function(frame, variables, contrasts) {
  terms <- stats::delete.response(attr(frame, "terms"))
  values <- sapply(all.vars(terms), function(name) {
    if (name %in% names(variables)) variables[[name]] else get0(name, environment(terms))
  }, simplify = FALSE)
  by_row <- Filter(function(value) is.atomic(value) && length(value) == nrow(frame), values)
  classes <- Filter(function(column) is.factor(column) || is.character(column), frame[-1])
  levels <- lapply(classes, factor)
  list(
    terms = terms, variables = lapply(by_row, undated), levels = lapply(levels, base::levels),
    contrasts = contrasts, rows = nrow(frame)
  )
}

undated <- function(value) {
  if (stats::is.ts(value) || inherits(value, "zoo")) as.vector(unclass(value)) else value
}

given_order <- function(sample) {
  if (is.null(sample$given_order)) sample$labels$regressors else sample$given_order
}

# A row for each step, with the columns of `sample$regressors`.
future_regressors <- function(sample, newdata) {
  wanted <- sample$labels$regressors
  if (is.null(dim(newdata)) && !is.list(newdata)) {
    newdata <- if (length(wanted) == 1) cbind(as.vector(newdata)) else rbind(newdata)
  }
  if (!is.list(newdata) && is.null(colnames(newdata))) {
    if (ncol(newdata) != length(wanted)) {
      input_error("newdata needs a column for each of ", toString(given_order(sample)), ".")
    }
    colnames(newdata) <- given_order(sample)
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
  used <- input_rows(sample$labels, seq_along(sample$values))
  # Rows that were dropped after the last one used belong to the future.
  kept <- if (is.unsorted(used)) recipe$rows else max(used)
  whole <- Map(function(past, later) {
    if (is.factor(later)) later <- as.character(later)
    if (is.factor(past)) {
      later <- factor(later, union(levels(past), later), ordered = is.ordered(past))
    }
    c(past[seq_len(kept)], if (is.logical(past)) as.logical(later) else later)
  }, recipe$variables, new[names(recipe$variables)])
  terms <- recipe$terms
  x <- in_formula(terms, stats::model.matrix(
    terms, stats::model.frame(terms, whole, na.action = stats::na.pass, xlev = recipe$levels),
    contrasts.arg = recipe$contrasts
  ))
  made <- intersect(colnames(x), sample$labels$regressors)
  if (nrow(x) <= kept ||
    !isTRUE(all.equal(as.vector(x[used, made]), as.vector(sample$regressors[, made])))) {
    input_error(
      "The formula cannot be carried on to new rows. Give the future values of its terms, as ",
      "columns named ", toString(made), "."
    )
  }
  lapply(asplit(x[-seq_len(kept), made, drop = FALSE], 2), as.vector)
}

# The dates that the future values bring, if the sample has dates.
own_dates <- function(sample, newdata) {
  if (is.null(sample$labels$calendar) || is.null(dim(newdata)) && !stats::is.ts(newdata)) {
    return(NULL)
  }
  named <- isTRUE(sample$time %in% names(newdata))
  dates <- if (named) newdata[[sample$time]] else labels_of(newdata, NULL)$calendar
  if (holds_dates(dates)) dates
}

# The core's next times as dates of the sample's kind; NULL if there are none.
later_dates <- function(sample, times) {
  last <- dates_at(sample$labels, length(sample$values))
  if (is.null(times) || is.character(last) || is.factor(last)) {
    return(NULL)
  }
  if (inherits(last, "POSIXt")) {
    clock <- format(.POSIXct(times, "UTC"), "%F %T")
    return(as.POSIXct(clock, tz = c(attr(last, "tzone"), "")[1]))
  }
  per_unit <- if (inherits(last, "Date")) 86400 else c(calendar_of(last)$per_year, 1)[1]
  last + (times / per_unit - as.numeric(last))
}
