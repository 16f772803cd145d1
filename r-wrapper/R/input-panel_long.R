# Lays out a long frame, whose rows come in any order, as T x N matrices.

long_panel <- function(y, x, data, entity, time, fixed, missing) {
  if (!is.data.frame(data) || !is_name_or_formula(y)) {
    input_error(
      "For a long panel, give y as a column's name or a formula and data as a data frame, as in ",
      '(y ~ x, data = frame, entity = "firm", time = "year"). Matrices and wide frames take no ',
      "data, entity or time."
    )
  }
  if (!is.null(fixed)) check_names(fixed, "fixed")
  if (is.character(y) && grepl("~", y, fixed = TRUE) && !y %in% names(data)) {
    y <- reading_formula(stats::as.formula(y, globalenv()))
  }
  panel <- lay_out(data, entity, time, missing)
  if (is.character(y)) {
    return(named_panel(panel, y, x, data, fixed))
  }
  if (!is.null(x)) input_error("A formula takes its regressors from data. Leave x out.")
  formula_panel(panel, y, data, fixed, c(entity, time))
}

check_names <- function(value, role) {
  if (!is.character(value)) input_error("In a long panel, ", role, " must be names.")
}

named_panel <- function(panel, y, x, data, fixed) {
  if (!is.null(x)) check_names(x, "x")
  held <- setdiff(fixed, x)
  panel$variables <- Map(function(name, role) {
    array(as_numbers(column_of(data, name, role), name)[panel$rows], dim(panel$rows))
  }, c(y, x, held), rep(c("y", "x", "fixed"), c(1, length(x), length(held))))
  panel$fixed <- fixed
  panel
}

column_of <- function(data, name, role) {
  if (!is.character(name) || length(name) != 1 || !name %in% names(data)) {
    input_error(
      role, " must name a column", if (length(name) == 1) paste0(', but "', name, '" is none'),
      ". Choose from ", toString(names(data)), "."
    )
  }
  if (sum(names(data) == name) > 1 || NCOL(data[[name]]) > 1) {
    input_error('data has several columns named "', name, '". Rename them.')
  }
  data[[name]]
}

# `rows` are the T x N positions in the frame, with units sorted by label and dates by time.
lay_out <- function(data, entity, time, missing) {
  owners <- column_of(data, entity, "entity")
  dates <- column_of(data, time, "time")
  if (entity == time) input_error('entity and time both name "', time, '". They must differ.')
  if (is.factor(owners)) owners <- as.character(owners)
  if (is.factor(dates) && !is.ordered(dates)) dates <- as.character(dates)
  units <- sort(unique(owners), method = "radix")
  labels <- new_labels(calendar = dates, units = as.character(units))
  arguments <- list(
    calendar = calendar_of(dates), units = as.array(match(owners, units) - 1), missing = missing
  )
  found <- core_call("lay_out", arguments, labels)
  rows <- found$rows + 1
  list(
    rows = rows, left_out = labels$units[unlist(found$left_out) + 1],
    labels = new_labels(calendar = dates[rows[, 1]], units = labels$units[unlist(found$units) + 1])
  )
}

reading_formula <- function(value) {
  tryCatch(value, error = function(e) {
    input_error("The formula cannot be evaluated: ", conditionMessage(e))
  })
}

# stats::lag() would leave a column as it is, and diff() would shorten it.
padded_shifts <- list(
  lag = function(x, k = 1) x[match(seq_along(x) - k, seq_along(x))],
  diff = function(x, ...) {
    changes <- base::diff(x, ...)
    c(rep(NA, length(x) - length(changes)), changes)
  }
)

# The formula's terms, with those of `fixed` added. A dot leaves out the unit and the date.
panel_terms <- function(formula, data, fixed, keys) {
  if (length(formula) != 3) input_error("The formula needs an outcome on the left of the ~.")
  environment(formula) <- list2env(padded_shifts, parent = environment(formula))
  held <- lapply(fixed, function(term) {
    if (term %in% names(data)) as.name(term) else reading_formula(str2lang(term))
  })
  for (term in held) formula[[3]] <- call("+", formula[[3]], term)
  terms <- reading_formula(stats::terms(formula, data = data[setdiff(names(data), keys)]))
  if (attr(terms, "intercept") == 0) {
    input_error("The formula has no constant, but each unit always gets its own.")
  }
  if (!is.null(attr(terms, "offset"))) input_error("Subtract the offset from the outcome instead.")
  held <- vapply(held, deparse1, "", backtick = TRUE)
  for (term in setdiff(held, labels(terms))) {
    input_error('fixed names "', term, '", which is not among ', toString(labels(terms)), ".")
  }
  structure(terms, held = match(held, labels(terms)))
}

# The outcome and then the regressors, without the constant.
panel_columns <- function(terms, data) {
  frame <- reading_formula(stats::model.frame(terms, data, na.action = stats::na.pass))
  if (NCOL(frame[[1]]) != 1) input_error("The formula must have one outcome.")
  design <- reading_formula(stats::model.matrix(terms, frame))
  fixed <- colnames(design)[attr(design, "assign") %in% attr(terms, "held")]
  design[, 1] <- as_numbers(frame[[1]], names(frame)[1])
  structure(design, dimnames = list(NULL, c(names(frame)[1], colnames(design)[-1])), fixed = fixed)
}

formula_panel <- function(panel, formula, data, fixed, keys) {
  terms <- panel_terms(formula, data, fixed, keys)
  # A vector from outside the frame is in the frame's order, and must be sorted with it.
  for (name in setdiff(all.vars(terms), names(data))) {
    value <- get0(name, environment(terms))
    if (NROW(value) == nrow(data)) data[[name]] <- value
  }
  data <- droplevels(as.data.frame(data)[c(panel$rows), , drop = FALSE])
  evaluate <- function(rows) panel_columns(terms, data[rows, , drop = FALSE])
  rows <- seq_len(nrow(data))
  columns <- evaluate(rows)
  panel$fixed <- attr(columns, "fixed")
  # A term that depends on the order of the rows must not reach from one unit into the next.
  if (columns_differ(columns, evaluate(rev(rows))[rev(rows), , drop = FALSE])) {
    parts <- lapply(split(rows, col(panel$rows)), evaluate)
    if (!all(vapply(parts, function(part) identical(colnames(part), colnames(columns)), NA))) {
      input_error("The formula gives different columns in different units. Add its terms to data.")
    }
    columns <- do.call(rbind, parts)
    panel$notes <- c(
      panel$notes, "The formula depends on row order, so it was evaluated unit by unit."
    )
  }
  panel$variables <- lapply(asplit(columns, 2), array, dim = dim(panel$rows))
  panel
}

# Whether they differ by more than the rounding of a sum taken in another order.
columns_differ <- function(first, second) {
  spread <- apply(first, 2, function(v) if (any(is.finite(v))) diff(range(v, finite = TRUE)) else 0)
  any(is.na(first) != is.na(second), t(abs(first - second)) > 1e-10 * spread, na.rm = TRUE)
}
