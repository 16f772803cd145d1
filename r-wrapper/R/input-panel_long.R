# Lays out a long frame, whose rows come in any order, as T x N matrices.

long_panel <- function(y, x, data, entity, time, fixed, missing, unbalanced) {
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
  panel <- lay_out(data, entity, time, missing, unbalanced)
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

# `rows` are the T x N positions in the frame, with units sorted by label and dates by time. They
# are NA where a unit lacks a date.
lay_out <- function(data, entity, time, missing, unbalanced) {
  owners <- column_of(data, entity, "entity")
  dates <- column_of(data, time, "time")
  if (entity == time) input_error('entity and time both name "', time, '". They must differ.')
  if (is.factor(owners)) owners <- as.character(owners)
  if (is.factor(dates) && !is.ordered(dates)) dates <- as.character(dates)
  units <- sort(unique(owners), method = "radix")
  labels <- new_labels(calendar = dates, units = as.character(units))
  arguments <- list(
    calendar = calendar_of(dates), units = as.array(match(owners, units) - 1), missing = missing,
    unbalanced = unbalanced
  )
  found <- core_call("lay_out", arguments, labels)
  rows <- replace(found$rows + 1, found$rows < 0, NA)
  list(
    rows = rows, left_out = labels$units[unlist(found$left_out) + 1],
    labels = new_labels(
      calendar = dates[unlist(found$dates) + 1], units = labels$units[unlist(found$units) + 1]
    )
  )
}
