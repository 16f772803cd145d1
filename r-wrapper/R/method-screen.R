#' Test many series at once
#'
#' Runs one test on every column, on threads, and adjusts the p-values for their number. Unless
#' `replications` is given, a simulated p-value gets as many draws as it needs to survive the
#' adjustment. This function masks [graphics::screen()].
#'
#' @param frame A matrix, data frame, `ts` or `zoo`, with a row per date and a column per series.
#' @param test One of our tests of a series, such as [mean_shift()], or its name.
#' @param adjust `"fdr"` (Benjamini-Hochberg), `"holm"` or `"none"`.
#' @param ... The test's options, by name. A screen takes no regressors.
#' @param level The level that an adjusted p-value must reach.
#' @return A data frame with a row per column: `statistic`, `pvalue`, `adjusted_pvalue`,
#'   `break_date`, `break_index`, `change`, `conclusion` (after the adjustment), `nobs` and
#'   `error`. A column that cannot be tested has only its error, and does not count in the
#'   adjustment.
#' @references Benjamini and Hochberg (1995); Holm (1979); Besag and Clifford (1991).
#' @examples
#' screen(cbind(flow = Nile, flat = 1), threads = 1)
#' @export
screen <- function(frame, test = mean_shift, adjust = "fdr", ..., level = 0.05) {
  name <- screen_test_name(test)
  options <- screen_options(name, list(...))
  sample <- screen_sample(frame)
  if (!is.null(options[["break_date"]])) options$break_index <- shared_break(sample, options)
  shared <- names(options) %in% c("replications", "seed", "threads", "missing")
  own <- options[!shared & !names(options) %in% c("progress", "break_date")]
  arguments <- list(y = sample$values, test = name, adjust = adjust, level = level)
  if (length(own) > 0) arguments$options <- own
  record <- core_call("screen", c(arguments, options[shared]), sample$labels, options[["progress"]])
  screen_frame(record, sample)
}

screen_test_name <- function(test) {
  screen_tests <- names(Filter(function(entry) entry$screens, catalogue()))
  for (name in screen_tests) {
    if (identical(test, name) || identical(test, get(name))) {
      return(name)
    }
  }
  input_error("test must be one of ", toString(screen_tests), ".")
}

screen_options <- function(name, options) {
  of_regressions <- c("y", "x", "data", "fixed", "restrictions", "weights", "...")
  known <- setdiff(names(formals(get(name))), of_regressions)
  if (sum(nzchar(names(options))) < length(options) || anyDuplicated(names(options)) > 0) {
    input_error("Give each option of the test once, by name.")
  }
  for (unknown in setdiff(names(options), known)) {
    input_error("A screen by ", name, " has no option ", unknown, ". It has ", toString(known), ".")
  }
  options
}

# A sample of the `usable` columns, with the `errors` of the others.
screen_sample <- function(frame) {
  if (length(dim(frame)) != 2 || any(dim(frame) == 0)) {
    input_error(
      "frame must have a row per date and a column per series. For one series, call the test."
    )
  }
  labels <- wide_labels(frame, "frame")
  errors <- rep(NA_character_, ncol(frame))
  if (is.data.frame(frame)) {
    read <- function(column) labelled_values(unname(column), NULL)$values
    columns <- lapply(frame, function(column) {
      tryCatch(read(column), structbreak_input_error = conditionMessage)
    })
    failed <- vapply(columns, is.character, NA)
    if (all(failed)) input_error("No column of frame holds numbers. In the first, ", columns[[1]])
    errors[failed] <- as.character(columns[failed])
    values <- matrix(unlist(columns[!failed], use.names = FALSE), nrow(frame))
  } else if (is.double(frame) && !is.object(frame)) {
    values <- frame
  } else {
    values <- matrix(as_numbers(frame, "frame"), nrow(frame))
  }
  c(arrange(labels, list(values), "raise"), list(names = colnames(frame), errors = errors))
}

shared_break <- function(sample, options) {
  index <- known_break(sample, options[["break_index"]], options[["break_date"]])
  drop <- is_choice(options[["missing"]], "drop")
  if (drop && anyNA(sample$values[seq_len(max(index)), ])) {
    input_error(
      "Values are missing up to break_date, so the columns' first regimes differ in length. ",
      "Drop the incomplete rows or columns first."
    )
  }
  index
}

screen_frame <- function(record, sample) {
  errors <- sample$errors
  usable <- which(is.na(errors))
  spread <- function(name) {
    figures <- rep(NA_real_, length(errors))
    figures[usable] <- record[[name]]
    replace(figures, is.nan(figures), NA)
  }
  errors[usable[unlist(record$error_columns) + 1]] <-
    resolve_marks(as.character(unlist(record$errors)), sample$labels)
  rows <- data.frame(
    statistic = spread("statistic"), pvalue = spread("pvalue"),
    adjusted_pvalue = spread("adjusted_pvalue"),
    break_date = dates_at(sample$labels, spread("break_row") + 1),
    break_index = spread("break_index"), change = spread("change"),
    conclusion = unlist(record$conclusions)[spread("conclusion") + 1],
    nobs = spread("nobs"), error = errors,
    row.names = sample$names
  )
  structure(rows, notes = if (length(sample$notes) > 0) sample$notes)
}
