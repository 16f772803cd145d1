# Lays out a long frame, whose rows come in any order, as T x N matrices.

long_panel <- function(y, x, data, entity, time, fixed, drop) {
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
  panel <- lay_out(data, entity, time, drop)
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

# Numbers that order text such as 1898, 1984Q1, 1985-09 or 1985-09-23; NULL for other text.
text_times <- function(text) {
  all_match <- function(pattern) all(grepl(pattern, text))
  periods <- function(frequency) {
    frequency * as.numeric(substr(text, 1, 4)) + as.numeric(sub(".*[-Qq]", "", text))
  }
  if (all_match("^-?[0-9]+$")) {
    as.numeric(text)
  } else if (all_match("^[0-9]{4}[- ]?[Qq][1-4]$")) {
    periods(4)
  } else if (all_match("^[0-9]{4}-(0[1-9]|1[0-2])$")) {
    periods(12)
  } else if (all_match("^[0-9]{4}-[0-9]{2}-[0-9]{2}$")) {
    as.numeric(gsub("-", "", text))
  }
}

# The distinct dates in order, and a note if they skip periods.
ordered_dates <- function(stamps) {
  dates <- unique(stamps)
  is_text <- is.character(dates) || (is.factor(dates) && !is.ordered(dates))
  if (is_text) dates <- as.character(dates)
  times <- if (is_text) text_times(dates) else as.numeric(dates)
  if (is.null(times)) {
    input_error(
      'The dates, such as "', dates[1], '", cannot be put in order. Use numbers, dates, an ',
      "ordered factor, or text of one of the forms 1898, 1984Q1, 1985-09 or 1985-09-23."
    )
  }
  dates <- dates[order(times)]
  steps <- diff(sort(times))
  in_days <- inherits(dates, c("Date", "POSIXt")) || (is_text && nchar(dates[1]) == 10)
  gaps <- if (!in_days) which(steps > 1.001 * min(steps, Inf))
  list(dates = dates, notes = if (length(gaps) > 0) {
    paste0(
      "The dates have gaps, the first after ", date_text(new_labels(calendar = dates), gaps[1]),
      "; the observations were treated as evenly spaced."
    )
  })
}

# `rows` are the T x N positions in the frame, with units sorted by label and dates by time.
lay_out <- function(data, entity, time, drop) {
  if (nrow(data) == 0) input_error("The panel has no rows.")
  keys <- list(unit = column_of(data, entity, "entity"), date = column_of(data, time, "time"))
  if (entity == time) input_error('entity and time both name "', time, '". They must differ.')
  for (kind in names(Filter(anyNA, keys))) {
    row <- which(is.na(keys[[kind]]))[1]
    stop(input_condition(sprintf("Row %d has no %s. Give it one, or remove it.", row, kind), row))
  }
  owners <- if (is.factor(keys$unit)) as.character(keys$unit) else keys$unit
  units <- sort(unique(owners), method = "radix")
  calendar <- ordered_dates(keys$date)
  labels <- new_labels(calendar = calendar$dates, units = as.character(units))
  cells <- cbind(match(keys$date, calendar$dates), match(owners, units))
  rows <- matrix(NA_integer_, length(calendar$dates), length(units))
  rows[cells] <- seq_len(nrow(data))
  surplus <- which(rows[cells] != seq_len(nrow(data)))
  if (length(surplus) > 0) {
    cell <- cells[surplus[1], ]
    panel_error(
      labels, "The panel has a duplicate: [unit ", cell[2], "] at [observation ", cell[1],
      "] is in rows ", surplus[1], " and ", rows[cell[1], cell[2]], " (", length(surplus),
      " surplus in all). Keep one row per unit and date."
    )
  }
  complete <- complete_units(rows, labels, drop)
  left_out <- labels$units[!complete]
  labels$units <- labels$units[complete]
  rows <- rows[, complete, drop = FALSE]
  list(rows = rows, labels = labels, notes = as.character(calendar$notes), left_out = left_out)
}

complete_units <- function(rows, labels, drop) {
  complete <- colSums(is.na(rows)) == 0
  if (!all(complete) && !(drop && any(complete))) {
    place <- which(is.na(rows), arr.ind = TRUE)[1, ]
    panel_error(
      labels, "The panel is unbalanced: [unit ", place[2], "] has no row for [observation ",
      place[1], "], and ", sum(!complete), " of ", ncol(rows), " units lack some of the ",
      nrow(rows), " dates. ",
      if (any(complete)) balance_advice else "Keep only the dates that all units share."
    )
  }
  complete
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
