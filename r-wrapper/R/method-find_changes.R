#' Find outliers, level shifts and slope changes
#'
#' What happened to this series, and when? The events are found together with the form of the
#' series: logarithms, season, trend, persistence and unit root. It needs no tuning.
#'
#' @inheritParams regression_break
#' @param y A series as it comes, with any trend or season, or a formula.
#' @param x Regressors with constant coefficients, without the constant.
#' @param period The observations in a seasonal cycle, or 1 for no season. By default the dates
#'   suggest cycles, and the data choose among them.
#' @param log Whether to take y in logarithms. By default the data choose, if there are no
#'   regressors.
#' @param trend Whether there is a linear trend, or a drift. By default the data choose.
#' @param kinds The events to look for, of `"outlier"`, `"level"` and `"slope"`. By default all.
#' @param level About the most that the chance of a false break should be.
#' @return A list with `events` (a data frame of `kind`, `date`, `index`, `size`, `std_error`,
#'   `low_date` and `high_date`), `break_indices` and `break_dates` (of the level and slope events),
#'   `season_dates`, the `form` in words, `regimes`, `fitted`, and `adjusted`, which is y without
#'   its season and outliers. A break is dated by the last observation before it, and an outlier by
#'   its own. Sizes are in logarithms if the form is.
#' @references Chen and Liu (1993) for events in autocorrelated noise. The search and its criterion
#'   are ours.
#' @examples
#' found <- find_changes(UKDriverDeaths)
#' found
#' plot(found)
#' @export
find_changes <- function(y, x = NULL, data = NULL, period = NULL, log = NULL, trend = NULL,
                         kinds = NULL, level = 0.05, progress = NULL, missing = "raise",
                         time = NULL) {
  run <- run_method("find_changes")
  events_result(run)
}

events_result <- function(run, ..., copied = NULL) {
  labels <- run$sample$labels
  counted_result(
    run, ...,
    events = event_frame(run$record$events, labels),
    season_dates = dates_before(run$record$season_indices, labels),
    copied = c("form", "adjusted", copied)
  )
}

dates_before <- function(indices, labels) dates_at(labels, as.integer(unlist(indices)))

event_frame <- function(events, labels) {
  column <- function(name, type) vapply(events, `[[`, type, name)
  data.frame(
    kind = column("kind", ""), date = dates_at(labels, column("index", 0L)),
    index = column("index", 0L), size = column("size", 0), std_error = column("standard_error", 0),
    low_date = dates_at(labels, column("low", 0L)), high_date = dates_at(labels, column("high", 0L))
  )
}

#' @export
fitted_regimes.structbreak_find_changes <- function(x) { # nolint: object_name.
  attr(x, "record")$baseline
}

#' @export
plot.structbreak_find_changes <- function(x, level = 0.95, ...) {
  draw_events(x, level, ...)
  invisible(x)
}

draw_events <- function(x, level, ...) {
  draw_data(x, level, ...)
  at <- function(positions) as.numeric(plot_times(labels_in(x), positions))
  outliers <- x$events$index[x$events$kind == "outlier"]
  graphics::points(at(outliers), sample_of(x)$values[outliers], col = plot_colours[["breaks"]])
  record <- attr(x, "record")
  others <- unlist(c(record$variance_indices, record$season_indices))
  if (length(others) > 0) graphics::abline(v = at(others), col = "#009e73", lty = 2)
}
