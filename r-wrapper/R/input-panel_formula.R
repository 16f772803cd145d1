# Evaluates a formula on a long panel, so that no term reaches from one unit into the next.

reading_formula <- function(value) {
  tryCatch(value, error = function(e) {
    input_error("The formula cannot be evaluated: ", conditionMessage(e))
  })
}

# stats::lag() would leave a column as it is, and diff() would shorten it.
padded_shifts <- list(
  lag = function(x, k = 1) {
    shifted <- function(by) x[match(seq_along(x) - by, seq_along(x))]
    if (length(k) == 1) {
      return(shifted(k))
    }
    if (!is.numeric(x)) stop("several lags need numbers")
    structure(vapply(k, shifted, numeric(length(x))), dimnames = list(NULL, k))
  },
  diff = function(x, ...) {
    changes <- base::diff(x, ...)
    c(rep(NA, length(x) - length(changes)), changes)
  }
)

# The lags and differences of these packages expect their own classes, and do nothing to a column.
with_own_shifts <- function(expression) {
  if (!is.call(expression)) {
    return(expression)
  }
  shifts <- c("stats::lag", "plm::lag", "base::diff", "plm::diff")
  if (sub(":::", "::", deparse1(expression), fixed = TRUE) %in% shifts) {
    return(expression[[3]])
  }
  for (i in seq_along(expression)) {
    if (is.call(expression[[i]])) expression[[i]] <- with_own_shifts(expression[[i]])
  }
  expression
}

# Functions that do not depend on the order of the rows, and so see the whole panel.
pooled_functions <- c(
  "(", "+", "-", "*", "/", "^", "%%", "%/%", "<", "<=", ">", ">=", "==", "!=", "&", "|", "!", ":",
  "%in%", "$", "I", "c", "cbind", "abs", "sign", "sqrt", "exp", "expm1", "log", "log1p", "log2",
  "log10", "sin", "cos", "tan", "tanh", "asinh", "floor", "ceiling", "round", "pmin", "pmax",
  "ifelse", "is.na", "replace", "factor", "as.factor", "ordered", "relevel", "interaction", "cut",
  "as.numeric", "as.integer", "as.character", "scale", "poly", "bs", "ns", "mean", "median", "sd",
  "var", "min", "max", "sum", "quantile", "rank", "ave", "function", "qlogis", "plogis"
)

# A function that is not known to be safe may use neighbouring rows.
follows_order <- function(expression) {
  is.call(expression) && (
    !sub(".*::", "", deparse1(expression[[1]])) %in% pooled_functions ||
      any(vapply(as.list(expression)[-1], follows_order, NA))
  )
}

# The formula's terms, with those of `fixed` added. A dot leaves out the unit and the date.
panel_terms <- function(formula, data, fixed, keys) {
  if (length(formula) != 3) input_error("The formula needs an outcome on the left of the ~.")
  environment(formula) <- list2env(padded_shifts, parent = environment(formula))
  held <- lapply(fixed, function(term) {
    if (term %in% names(data)) as.name(term) else reading_formula(str2lang(term))
  })
  held <- lapply(held, with_own_shifts)
  formula <- with_own_shifts(formula)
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
panel_columns <- function(terms, frame) {
  if (NCOL(frame[[1]]) != 1) input_error("The formula must have one outcome.")
  check_levels(terms, frame)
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
  pooled <- frame <- reading_formula(stats::model.frame(terms, data, na.action = stats::na.pass))
  variables <- as.list(attr(attr(frame, "terms"), "predvars"))[-1]
  for (j in which(vapply(variables, follows_order, NA))) {
    parts <- lapply(split(data, c(col(panel$rows))), function(unit) {
      reading_formula(eval(variables[[j]], unit, environment(terms)))
    })
    frame[[j]][] <- do.call(if (is.matrix(parts[[1]])) rbind else c, unname(parts))
  }
  if (!isTRUE(all.equal(frame, pooled, tolerance = 1e-10, check.attributes = FALSE))) {
    panel$notes <- c(
      panel$notes, "The formula depends on row order, so it was evaluated unit by unit."
    )
  }
  columns <- panel_columns(terms, frame)
  columns[is.na(c(panel$rows)), ] <- NA
  panel$fixed <- attr(columns, "fixed")
  panel$variables <- lapply(asplit(columns, 2), array, dim = dim(panel$rows))
  panel
}
