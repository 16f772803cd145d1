# The one way into the core. Data go in as arrays of doubles (with a `dim`), options as they are.
core_call <- function(name, arguments, labels = new_labels(), progress = NULL) {
  bar <- progress_bar(progress)
  on.exit(bar$close())
  record <- core_call_cpp(name, arguments, bar$update)
  if (!is.null(record[["input_error"]])) {
    stop(core_condition(record[["input_error"]], labels))
  }
  with_labels(record, labels)
}

with_labels <- function(record, labels) {
  for (field in intersect(c("notes", "verdict", "findings"), names(record))) {
    record[[field]] <- resolve_marks(as.character(unlist(record[[field]])), labels)
  }
  record
}

# By name: the `shape` of a method's data, whether it `screens`, and its `parameters`.
catalogue <- local({
  entries <- NULL
  function() {
    if (is.null(entries)) entries <<- core_call("catalogue", list())
    entries
  }
})

input_condition <- function(message, row = NULL, column = NULL, unit = NULL) {
  errorCondition(
    message, row = row, column = column, unit = unit, class = "structbreak_input_error"
  )
}

input_error <- function(...) stop(input_condition(paste0(...)))

# The first mark of each kind in a message is the position of the fault.
core_condition <- function(message, labels) {
  first <- function(kind) {
    found <- regmatches(message, regexec(paste0("\\[", kind, " ([0-9]+)\\]"), message))[[1]]
    if (length(found) > 0) as.numeric(found[2])
  }
  row <- first("observation")
  input_condition(
    resolve_marks(message, labels),
    row = if (!is.null(row)) input_rows(labels, row) else first("row"),
    column = first("regressor"),
    unit = first("unit")
  )
}

# Opens only when a job has lasted a second.
progress_bar <- function(progress) {
  if (!is.null(progress) && !isTRUE(progress) && !isFALSE(progress)) {
    input_error("progress must be TRUE, FALSE or NULL.")
  }
  wanted <- if (is.null(progress)) interactive() else progress
  started <- proc.time()[["elapsed"]]
  bar <- NULL
  list(
    update = function(done, total) {
      if (!wanted || proc.time()[["elapsed"]] - started < 1) {
        return(invisible())
      }
      if (is.null(bar)) bar <<- utils::txtProgressBar(style = 3, file = stderr())
      utils::setTxtProgressBar(bar, done / max(total, 1))
    },
    close = function() if (!is.null(bar)) close(bar)
  )
}

# The arguments of the calling function, less those that only the wrapper reads.
options_of <- function(..., frame = parent.frame(), caller = sys.function(sys.parent())) {
  mget(setdiff(names(formals(caller)), c(..., "missing", "progress", "...")), envir = frame)
}

# As in lm(), the weights of a formula may be written in terms of its data.
given_arguments <- function(names, frame) {
  given <- sapply(setdiff(names, "weights"), get, envir = frame, simplify = FALSE)
  if (!"weights" %in% names) {
    return(given)
  }
  written <- substitute(weights, frame)
  data <- if (inherits(given$y, "formula")) formula_variables(formula_data(given$x, given$data))
  in_data <- any(all.vars(written) %in% names(data)) && !"$" %in% all.names(written)
  weights <- if (in_data) eval(written, data, environment(given$y)) else get("weights", frame)
  if (is.character(weights) && length(weights) == 1) weights <- column_of(data, weights, "weights")
  c(given, list(weights = weights))
}

# Reads the data of the calling function as the catalogue says, and calls the core. Returns the
# `record`, the `sample` and the core's `arguments`.
run_method <- function(name, shape = NULL, frame = parent.frame(),
                       caller = sys.function(sys.parent())) {
  title <- argument_text(substitute(y, frame))
  given <- unpack_panel(given_arguments(names(formals(caller)), frame))
  take <- function(option) given[[option]]
  entry <- catalogue()[[name]]
  if (is.null(shape)) shape <- entry$shape
  if (inherits(given$y, "lm")) given <- unpack_model(given)
  is_long <- startsWith(shape, "panel") && (is_name_or_formula(given$y) || !is.null(given$entity))
  if (!is_long) given <- use_date_column(given)
  sample <- switch(shape,
    series = as_series(take("y"), take("missing"), title),
    regression = as_regression(given, title),
    as_panel_for(name, given, title, slopes = shape == "panel-regression")
  )
  sample$notes <- c(given$date_note, sample$notes)
  sample$time <- given$date_column
  given[c("date_note", "date_column")] <- NULL
  if (is.null(entry$parameters$intercept) && identical(sample$arguments$intercept, "none")) {
    input_error(name, " always fits a constant. Keep it in the formula.")
  }
  if (!is.null(take("restrictions"))) {
    given$restrictions <- restriction_matrix(given$restrictions, sample)
  }
  given <- with_averaged(given, sample$labels$regressors)
  if (!is.null(take("break_date"))) {
    given$break_index <- known_break(sample, take("break_index"), given$break_date)
  }
  read <- c("data", "entity", "time", "missing", "progress", "break_date", names(sample$arguments))
  arrays <- sample$arguments[names(sample$arguments) %in% names(entry$parameters)]
  arguments <- c(arrays, given[!names(given) %in% read])
  if (!is.null(entry$parameters$calendar)) arguments$calendar <- timeline_of(sample)
  sample[c("arguments", "others")] <- NULL
  record <- core_call(name, arguments, sample$labels, take("progress"))
  list(name = name, record = record, sample = sample, arguments = arguments)
}
