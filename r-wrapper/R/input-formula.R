# Turns a formula into columns of numbers, keeping every row.

# A name in `fixed` that the formula lacks is added to it.
formula_model <- function(formula, x, data, fixed, intercept) {
  if (length(formula) != 3) input_error("The formula must have two sides, as in y ~ x1 + x2.")
  data <- formula_data(x, data)
  variables <- formula_variables(data)
  named <- fixed_names(fixed)
  refuse_constant(named, names(variables))
  if (is_choice(intercept, "none")) formula[[3]] <- call("-", formula[[3]], 1)
  model <- evaluate_formula(formula, variables)
  for (name in named) {
    if (any(columns_of(name, model$x, names(variables)))) next
    term <- if (name %in% names(variables)) as.name(name) else in_formula(formula, str2lang(name))
    formula[[3]] <- call("+", formula[[3]], term)
    model <- evaluate_formula(formula, variables)
  }
  ones <- attr(model$x, "term") == "1"
  if (!any(ones) && is_choice(intercept, "fixed")) {
    input_error('The formula has no constant, but intercept is "fixed". Change one.')
  }
  held <- Reduce(`|`, lapply(named, columns_of, model$x, names(variables)), logical(length(ones)))
  extra <- if (is.null(named)) fixed
  list(
    y = model$inputs[[1]], name = names(model$inputs)[1], x = model$x[, !ones, drop = FALSE],
    recipe = model$recipe, held = held[!ones], extra = extra, row_names = frame_dates(data),
    sources = stats::setNames(attr(model$x, "term"), colnames(model$x)),
    intercept = if (!any(ones) && is_choice(intercept, "breaking")) "none" else intercept,
    inputs = c(model$inputs, list(data = data, fixed = extra))
  )
}

formula_data <- function(x, data) {
  if (!is.null(x) && !is.null(data)) {
    input_error("A formula takes its regressors from data. Leave x out.")
  }
  if (is.null(data)) x else data
}

# Columns stay time series, so that one moved by lag() shows its other window.
formula_variables <- function(data) {
  if (is.null(data)) {
    return(NULL)
  }
  if (!is.list(data) && is.null(colnames(data))) {
    input_error("data must be a data frame, or a matrix, ts or zoo with named columns.")
  }
  if (!is.list(data)) {
    data <- stats::setNames(lapply(seq_len(ncol(data)), function(j) data[, j]), colnames(data))
  }
  if (anyDuplicated(names(data)) > 0) {
    twice <- names(data)[anyDuplicated(names(data))]
    input_error('data has two columns named "', twice, '". Rename one.')
  }
  data
}

# The evaluated variables, and the model matrix with the term behind each column.
evaluate_formula <- function(formula, variables) {
  terms <- in_formula(formula, stats::terms(formula, data = variables))
  if (!is.null(attr(terms, "offset"))) {
    input_error("Subtract the offset on the left side, as in I(y - z) ~ x.")
  }
  calls <- attr(terms, "variables")
  inputs <- in_formula(formula, eval(calls, variables, environment(formula)))
  names(inputs) <- vapply(as.list(calls)[-1], deparse1, "")
  shared_dates(inputs)
  frame <- in_formula(formula, stats::model.frame(
    terms, variables,
    na.action = stats::na.pass, drop.unused.levels = TRUE
  ))
  check_levels(terms, frame)
  x <- in_formula(formula, stats::model.matrix(terms, frame))
  attr(x, "term") <- c("1", attr(terms, "term.labels"))[attr(x, "assign") + 1]
  rownames(x) <- NULL
  list(inputs = inputs, x = x, recipe = recipe_of(frame, variables, attr(x, "contrasts")))
}

# Refuses too many dummies before they are built.
check_levels <- function(terms, frame) {
  most <- core_call("limits", list())$regressors
  counts <- vapply(frame, function(column) {
    if (is.factor(column) || is.character(column)) length(unique(column)) else 0
  }, 0)
  for (term in labels(terms)) {
    own <- counts[attr(terms, "factors")[, term] > 0 & counts > 0]
    if (prod(pmax(own - 1, 1)) <= most) next
    input_error(
      paste(names(own), "has", prettyNum(own, ","), "levels", collapse = " and "),
      ", which make more than the limit of ", most, " regressors. Group the levels or, if they ",
      "are units, use a panel method."
    )
  }
}

in_formula <- function(formula, step) {
  tryCatch(step, error = function(error) {
    input_error("Cannot use the formula ", deparse1(formula), ": ", conditionMessage(error), ".")
  })
}

# Which columns a column's name, or a term such as a factor, stands for.
columns_of <- function(name, x, variables = NULL) {
  if (name %in% variables) {
    return(attr(x, "term") == deparse1(as.name(name), backtick = TRUE))
  }
  factors <- function(term) sort(strsplit(gsub("[ `]", "", term), ":", fixed = TRUE)[[1]])
  same <- function(term) identical(factors(term), factors(name))
  colnames(x) == name | vapply(attr(x, "term"), same, NA, USE.NAMES = FALSE)
}
