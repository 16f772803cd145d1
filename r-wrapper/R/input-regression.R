# Reads a regression from vectors, matrices, time series or a formula.

# A sample with `regressors`, and `arguments`: the core's y, x, fixed and intercept.
as_regression <- function(given, name) {
  y <- given[["y"]]
  fixed <- given[["fixed"]]
  intercept <- c(given[["intercept"]], "breaking")[1]
  if (inherits(fixed, "formula") && length(fixed) != 2) {
    input_error("fixed must be a one-sided formula, as in ~ z1 + z2.")
  }
  model <- if (inherits(y, "formula")) {
    formula_model(y, given[["x"]], given[["data"]], fixed, intercept)
  } else {
    column_model(y, given[["x"]], given[["data"]], fixed, intercept, name)
  }
  outcome <- labelled_values(model$y, model$name)
  labels <- outcome$labels
  dated <- shared_dates(c(model$inputs, list(weights = given[["weights"]])))
  if (!is.null(dated)) labels <- labels_of(dated, labels$name)
  if (is.null(labels$calendar)) labels$calendar <- model$row_names
  columns <- cbind(model$x, as_columns(model$extra, "fixed", "z", length(outcome$values)))
  held <- c(model$held, rep(TRUE, ncol(columns) - ncol(model$x)))
  check_term_names(columns, model$intercept)
  columns <- columns[, order(held), drop = FALSE]
  labels$regressors <- as.character(colnames(columns))
  variables <- c(list(outcome$values), lapply(seq_along(held), function(j) columns[, j]))
  weights <- if (!is.null(given[["weights"]])) list(as_numbers(given[["weights"]], "weights"))
  sample <- arrange(labels, c(variables, weights), given[["missing"]])
  if (!is.null(weights)) sample$weights <- as.array(c(sample$others[[length(variables)]]))
  sample$given_order <- if (any(held)) colnames(columns)[order(order(held))]
  sample$recipe <- if (length(held) > 0) model$recipe
  sample$values <- c(sample$values)
  sample$regressors <- columns[input_rows(sample$labels, seq_along(sample$values)), , drop = FALSE]
  sample$sources <- model$sources
  sample$arguments <- list(
    y = as.array(sample$values), x = sample$regressors[, !sort(held), drop = FALSE],
    fixed = sample$regressors[, sort(held), drop = FALSE], intercept = model$intercept,
    weights = sample$weights
  )
  sample
}

column_model <- function(y, x, data, fixed, intercept, name) {
  if (!is.null(data)) input_error("data goes with a formula, as in (y ~ x1 + x2, data = frame).")
  if (is.character(y) && length(y) == 1) input_error("Write a formula without quotes: y ~ x.")
  shared_dates(list(y = y, x = x))
  columns <- as_columns(x, "x", "x", NROW(y))
  named <- fixed_names(fixed)
  refuse_constant(named, colnames(columns))
  for (unknown in setdiff(named, colnames(columns))) {
    input_error(
      'fixed names "', unknown, '", which is not a regressor. Pass its values',
      if (ncol(columns) > 0) paste(", or choose from", toString(colnames(columns))), "."
    )
  }
  extra <- if (is.null(named)) fixed
  list(
    y = y, name = name, x = columns, held = colnames(columns) %in% named, extra = extra,
    intercept = intercept, inputs = list(y = y, x = x, fixed = extra),
    row_names = frame_dates(x)
  )
}

# The names in `fixed`; NULL if it holds data.
fixed_names <- function(fixed) {
  if (!inherits(fixed, "formula")) {
    return(if (is.character(fixed) && is.null(dim(fixed))) fixed)
  }
  named <- attr(in_formula(fixed, stats::terms(fixed)), "term.labels")
  if (length(named) == 0) "1" else named
}

refuse_constant <- function(named, known) {
  if (any(c("const", "(Intercept)", "1") %in% setdiff(named, known))) {
    input_error('To hold the constant fixed, use intercept = "fixed".')
  }
}

is_choice <- function(value, choice) identical(tolower(value), choice)

frame_dates <- function(data) if (is.data.frame(data)) row_dates(data)

# Rows are matched by position, so the inputs must agree. Returns the first that has dates.
shared_dates <- function(inputs) {
  inputs <- Filter(function(input) !is.null(input) && !identical(class(input), "list"), inputs)
  dated <- Filter(function(input) stats::is.ts(input) || inherits(input, "zoo"), inputs)
  times <- function(input) as.numeric(stats::time(input))
  span <- function(input) span_text(labels_of(input, "y"), 1, NROW(input))
  for (j in seq_along(dated)[-1]) {
    if (NROW(dated[[j]]) != NROW(dated[[1]]) ||
      any(abs(times(dated[[j]]) - times(dated[[1]])) > getOption("ts.eps"))) {
      input_error(
        names(dated)[1], " (", span(dated[[1]]), ") and ", names(dated)[j], " (", span(dated[[j]]),
        ") have different dates. Align them first, with ts.intersect() or merge()."
      )
    }
  }
  for (j in seq_along(inputs)) check_rows(inputs[j], inputs[1])
  if (length(dated) > 0) dated[[1]]
}

# Each argument is a named list of one input.
check_rows <- function(input, first) {
  if (!stats::is.ts(input[[1]]) && !is.null(stats::tsp(input[[1]]))) {
    input_error(
      names(input), " is not shifted, as lag() only moves the dates of a time series. ",
      "Make the lagged column first."
    )
  }
  if (NROW(input[[1]]) != NROW(first[[1]])) {
    input_error(
      names(first), " has ", NROW(first[[1]]), " observations, but ", names(input), " has ",
      NROW(input[[1]]), " rows. Give both a row for each date."
    )
  }
}

# An argument as a matrix of doubles. Columns without a name are called x1, x2, ... by `prefix`.
as_columns <- function(data, name, prefix, nobs) {
  if (is.null(data)) {
    return(matrix(0, nobs, 0))
  }
  if (length(dim(data)) > 2) input_error(name, " must have a column per regressor.")
  if (is.data.frame(data)) {
    for (j in seq_along(data)) as_numbers(data[[j]], names(data)[j])
    data <- as.matrix(data)
  }
  titles <- if (is.null(colnames(data))) character(NCOL(data)) else colnames(data)
  titles[!nzchar(titles)] <- paste0(prefix, which(!nzchar(titles)))
  matrix(as_numbers(data, name), nobs, dimnames = list(NULL, titles))
}

check_term_names <- function(columns, intercept) {
  terms <- c(if (!is_choice(intercept, "none")) "const", colnames(columns))
  if (anyDuplicated(terms) > 0) {
    input_error(
      'Two terms are named "', terms[anyDuplicated(terms)], '". Rename one or, to hold a ',
      "column of x fixed, give fixed its name. The constant is added for you."
    )
  }
}
