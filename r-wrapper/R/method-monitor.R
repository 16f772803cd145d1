#' Watch new data for a change
#'
#' `monitor()` fits a stable history. `update()` takes one new observation or many, and returns the
#' new state. The monitor watches the mean of their prediction errors, and its alarm stays.
#' `save_monitor()` writes a state as JSON, in one step, and `load_monitor()` reads one that R,
#' Python, C++ or the command line wrote. That file holds no formula.
#'
#' @inheritParams regression_break
#' @param y The history, or a formula. In `update()`, the new values: without dates of their own,
#'   they take those that follow in the calendar.
#' @param x Regressors, without the constant.
#' @param data The columns of a formula. In `update()`, their new rows, in place of `y` and `x`.
#' @param horizon The number of new observations to watch. By default the history's length.
#' @param level The chance of a false alarm over the whole horizon.
#' @param process `"page-cusum"`, which allows for autocorrelated errors, or the classical
#'   `"ols-cusum"` and `"ols-mosum"`, which do not.
#' @param window For `"ols-mosum"`: its window, as a share of the history. By default 0.25.
#' @param replications The number of draws from which the boundary is simulated.
#' @param object A monitor's state.
#' @param path A file.
#' @param ... Not used.
#' @return The state: `alarm`, `critical_value`, `remaining`, `path` (a data frame by date) and
#'   `boundary`. After an alarm it also has `alarm_index` and `alarm_date`, of the first crossing,
#'   and `break_index` and `break_date`, the last before the change. Indices count the history too.
#' @references Chu, Stinchcombe and White (1996); Zeileis, Leisch, Kleiber and Hornik (2005); Page
#'   (1954). The default's boundary and its bootstrap are ours.
#' @examples
#' state <- monitor(window(nile, end = 1895), horizon = 75)
#' state <- update(state, window(nile, start = 1896))
#' state
#' plot(state)
#' @export
monitor <- function(y, x = NULL, data = NULL, horizon = NULL, level = 0.05, process = "page-cusum",
                    window = NULL, replications = NULL, seed = 0, threads = NULL, progress = NULL,
                    time = NULL, missing = "raise") {
  run <- run_method("monitor")
  if (inherits(y, "formula")) run$sample$formula <- y
  started_monitor(run$record, run$sample)
}

# A state keeps its observations in `chunks`, of which an update copies only the short last ones.
started_monitor <- function(record, sample) {
  labels <- sample$labels
  is_counted <- is.null(labels$calendar) && is.null(labels$rows)
  dates <- if (!is_counted) dates_at(labels, seq_along(sample$values))
  first <- list(
    y = sample$values, x = unname(sample$regressors), dates = dates, path = record$path,
    boundary = record$boundary
  )
  settings <- record$settings
  settings$dropped <- sample$dropped
  fields <- list(
    method = record$method, data.name = c(labels$name, "y")[1], settings = settings,
    notes = c(sample$notes, record$notes), critical_value = record$rule$critical_value
  )
  state <- structure(
    fields,
    rule = record$rule, record = record["method"], history = sample, chunks = list(first),
    recent = utils::tail(dates, 400), class = c("structbreak_monitor", "structbreak_result")
  )
  with_sums(state, record$sums)
}

with_sums <- function(state, sums) {
  fields <- unclass(state)
  rule <- attr(state, "rule")
  fields$nobs <- rule$history + sums$count
  fields$remaining <- rule$horizon - sums$count
  fields$alarm <- !is.null(sums$alarm_index)
  if (fields$alarm && is.null(fields$alarm_index)) {
    labels <- watched_sample(state)$labels
    fields[c("alarm_index", "break_index")] <- sums[c("alarm_index", "break_index")]
    fields$alarm_date <- dates_at(labels, sums$alarm_index)
    fields$break_date <- dates_at(labels, sums$break_index)
  }
  structure(fields, sums = sums, class = class(state))
}

joined_chunks <- function(chunks) {
  part <- function(name, join = c) do.call(join, lapply(chunks, `[[`, name))
  list(
    y = part("y"), x = part("x", rbind), dates = part("dates"), path = part("path"),
    boundary = part("boundary"), variables = part("variables", rbind)
  )
}

# Chunks of like size are joined, so that there are never more than a few.
with_chunk <- function(chunks, chunk) {
  while (length(chunks) > 1 && length(chunks[[length(chunks)]]$y) < 2 * length(chunk$y)) {
    chunk <- joined_chunks(list(chunks[[length(chunks)]], chunk))
    chunks <- chunks[-length(chunks)]
  }
  c(chunks, list(chunk))
}

watched_sample <- function(state, more = NULL) {
  all <- joined_chunks(c(attr(state, "chunks"), more))
  labels <- attr(state, "history")$labels
  labels[c("calendar", "rows")] <- list(all$dates, NULL)
  list(values = all$y, regressors = all$x, labels = labels)
}

#' @rdname monitor
#' @export
update.structbreak_monitor <- function(object, y = NULL, x = NULL, data = NULL, ...) {
  chkDots(...)
  chunk <- new_rows(object, y, x, data)
  if (length(chunk$y) == 0) {
    return(object)
  }
  given <- list(
    rule = attr(object, "rule"), sums = attr(object, "sums"), y = as.array(chunk$y), x = chunk$x
  )
  # Only an error needs all the labels, and R evaluates an argument when it is needed.
  steps <- core_call(
    "monitor_update", given, watched_sample(object, list(chunk[c("y", "dates")]))$labels, FALSE
  )
  chunk <- c(chunk, steps[c("path", "boundary")])
  attr(object, "chunks") <- with_chunk(attr(object, "chunks"), chunk)
  attr(object, "recent") <- utils::tail(c(attr(object, "recent"), chunk$dates), 400)
  with_sums(object, steps$sums)
}

#' @export
`[[.structbreak_monitor` <- function(x, i, ...) {
  if (!identical(i, "path") && !identical(i, "boundary")) {
    return(.subset2(x, i))
  }
  values <- unlist(lapply(attr(x, "chunks"), `[[`, i))
  path <- list(first = attr(x, "rule")$history + 1L, values = values)
  if (i == "boundary") values else path_frame(path, watched_sample(x)$labels)
}

#' @export
`$.structbreak_monitor` <- function(x, name) x[[name]]

#' @export
for_description.structbreak_monitor <- function(x) { # nolint: object_name.
  c(unclass(x)["nobs"], attributes(x)[c("rule", "sums")])
}

#' @export
plot.structbreak_monitor <- function(x, main = x$method, ...) {
  old <- stack_panels(2)
  on.exit(graphics::par(old))
  draw_data(x, NULL, main = main, ...)
  path <- x$path
  signs <- if (x$settings$process == "page-cusum") 1 else c(1, -1)
  open_panel(x, c(0, path$statistic, outer(x$boundary, signs)), ylab = "Summed errors")
  draw_series(x, path$statistic, path$break_index, col = plot_colours[["fit"]])
  for (sign in signs) {
    draw_series(x, sign * x$boundary, path$break_index, col = plot_colours[["breaks"]], lty = 2)
  }
  alarm <- if (x$alarm) paste("; alarm at", date_text(labels_in(x), x$alarm_index))
  draw_caption(paste0(sprintf("Dashed: %g%% boundary", 100 * level_of(x)), alarm))
  invisible(x)
}

#' @rdname monitor
#' @export
save_monitor <- function(object, path) {
  if (!inherits(object, "structbreak_monitor")) input_error("object must be a monitor's state.")
  sample <- watched_sample(object)
  labels <- sample$labels
  state <- list(
    rule = attr(object, "rule"), settings = object$settings, name = labels$name,
    notes = as.list(literal(object$notes)), regressors = as.list(labels$regressors),
    dates = as.list(stored_texts(labels))
  )
  given <- list(state = state, y = as.array(sample$values), x = sample$regressors)
  json <- charToRaw(core_call("monitor_to_json", given)$json)
  target <- normalizePath(path, mustWork = FALSE)
  temporary <- tempfile(".structbreak-", dirname(target), ".tmp")
  on.exit(unlink(temporary))
  refuse <- function(cause) input_error("Cannot write ", path, ": ", conditionMessage(cause), ".")
  tryCatch(
    {
      writeBin(json, temporary)
      if (file.size(temporary) != length(json)) stop("the disk is full")
      if (file.exists(target)) Sys.chmod(temporary, file.mode(target), use_umask = FALSE)
      file.rename(temporary, target)
    },
    warning = refuse, error = refuse
  )
  invisible(object)
}

#' @rdname monitor
#' @export
load_monitor <- function(path) {
  if (!utils::file_test("-f", path)) input_error("Cannot load ", path, ": there is no such file.")
  bytes <- readBin(normalizePath(path), "raw", file.size(path))
  json <- if (all(bytes != 0)) rawToChar(bytes) else ""
  Encoding(json) <- "UTF-8"
  record <- core_call("monitor_from_json", list(json = if (validUTF8(json)) json else ""))
  labels <- labels_of_texts(as.character(unlist(record$dates)))
  if (nzchar(record$name)) labels$name <- record$name
  numbered <- sprintf("x%d", seq_len(ncol(record$x)))
  labels$regressors <- c(as.character(unlist(record$regressors)), numbered)[seq_along(numbered)]
  record$notes <- record$stored_notes
  sample <- list(values = record$y, regressors = record$x, labels = labels)
  started_monitor(with_labels(record, labels), sample)
}
