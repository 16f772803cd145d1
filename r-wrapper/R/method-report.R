#' Run the tests that fit the data, and say what they show
#'
#' Did this series, regression or panel change? The report finds the form of the data, takes out
#' their season and outliers, runs the tests that fit that form, and answers in plain sentences.
#'
#' @inheritParams find_changes
#' @inheritParams panel_constancy
#' @param y A series, a formula, or a panel with a column for each unit.
#' @param x Regressors, without the constant.
#' @param entity The column of a long panel that names the units.
#' @param level The significance level of the report as a whole, which shares it among its tests.
#' @return A list with the `conclusion` (`"change"`, `"no change"` or `"inconclusive"`), the
#'   `findings` in sentences, `break_indices` and `break_dates`, and the `results` of the methods
#'   that ran, by name. These are about the level, the slope and the coefficients. Changes in the
#'   variance and in the seasonal pattern are in `variance_dates` and `season_dates`. `events` and
#'   `form` are as in [find_changes()].
#' @references Those of the methods that it calls. The rules that reconcile them are ours.
#' @examples
#' answer <- report(Nile, threads = 2)
#' answer
#' plot(answer)
#' @export
report <- function(y, x = NULL, data = NULL, entity = NULL, time = NULL, period = NULL, log = NULL,
                   trend = NULL, level = 0.05, seed = 0, threads = NULL, progress = NULL,
                   missing = "raise") {
  is_panel <- !is.null(entity) ||
    any(vapply(list(y, x, data), inherits, NA, c("pdata.frame", "pseries"))) ||
    NCOL(y) - (is.data.frame(y) && !is.null(c(time, only_date_column(y)))) > 1
  run <- if (is_panel) {
    run_method("panel_report", "panel-regression")
  } else {
    run_method("report", "regression")
  }
  run$name <- "report"
  evidence <- run$record$results
  results <- lapply(evidence, evidence_result, run$sample)
  names(results) <- vapply(evidence, `[[`, "", "name")
  run$record$results <- NULL
  # The regimes of a report with no coefficients of its own are only for its page.
  record <- run$record
  if (length(record$breaking_terms) == 0) run$record[c("regimes", "breaking_terms")] <- NULL
  result <- events_result(
    run,
    results = results, variance_dates = dates_before(record$variance_indices, run$sample$labels),
    copied = c("findings", "transform")
  )
  structure(result, record = record[names(record) != "fitted"])
}

# `evidence` holds a method's record, and the data that it was given.
evidence_result <- function(evidence, whole) {
  labels <- whole$labels
  columns <- as.integer(unlist(evidence$columns))
  labels$regressors <- c("time", labels$regressors)[columns + 2]
  if (evidence$first > 0) {
    labels$rows <- input_rows(labels, seq(evidence$first + 1, NROW(whole$values)))
  }
  sample <- list(values = evidence$y, labels = labels, notes = whole$notes, dropped = whole$dropped)
  if (!evidence$entry %in% c("panel_constancy", "panel_breaks", "common_trend_break")) {
    sample$values <- c(sample$values)
    sample$regressors <- matrix(
      as.numeric(unlist(evidence$x)), length(sample$values), length(columns),
      dimnames = list(NULL, labels$regressors)
    )
  }
  if (!evidence$record$is_derived) sample[c("recipe", "time")] <- whole[c("recipe", "time")]
  record <- with_labels(evidence$record, labels)
  tested <- seq_along(columns) <= evidence$tested
  shared <- c("statistic", "covariance", "diagonal", "center", "level", "seed")
  arguments <- c(
    list(y = evidence$y, x = evidence$x[tested], fixed = evidence$x[!tested]),
    record$settings[names(record$settings) %in% shared]
  )
  build <- switch(evidence$entry,
    find_changes = events_result,
    multiple_breaks = partition_result,
    regression_break = wald_result,
    trend_break = ,
    variance_break = counted_result,
    adf_gls = function(run) new_result(run, tail = "lower"),
    cointegration_break = cointegration_result,
    panel_constancy = slopes_result,
    panel_breaks = panel_breaks_result,
    common_trend_break = common_trend_result,
    new_result
  )
  build(list(name = evidence$entry, record = record, sample = sample, arguments = arguments))
}

#' @export
for_description.structbreak_report <- function(x) { # nolint: object_name.
  labels <- labels_in(x)
  list(
    settings = NULL, units = length(labels$units), regressors = as.list(literal(labels$regressors)),
    findings = as.list(literal(x$findings))
  )
}

#' @export
fitted_regimes.structbreak_report <- function(x) { # nolint: object_name.
  baseline <- attr(x, "record")$baseline
  if (length(baseline) > 0) baseline
}

#' @export
plot.structbreak_report <- function(x, level = 0.95, ...) {
  shown <- attr(x, "record")$shown
  if (is.null(shown)) draw_events(x, level, ...) else plot(x$results[[shown]], ...)
  invisible(x)
}
