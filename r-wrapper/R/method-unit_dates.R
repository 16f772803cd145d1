#' Each unit's own date of a break in trend
#'
#' Dates each unit of a panel alone, and sets its interval beside that of the common date.
#' `factors` and `n_factors` concern only the common date, and with `errors = "auto"` each unit gets
#' its own type.
#'
#' @inheritParams confint.structbreak_common_trend_break
#' @param x A result of `unit_dates`.
#' @param main The title.
#' @param ... For [plot.default()].
#' @return A result with the common `break_index` and `break_date`, their interval `common`, and
#'   `units`: a row for each unit with its `break_date`, `low_date` and `high_date` (also as
#'   `break_index`, `low` and `high`) and its `slope_change` there. A unit `disagrees` if its
#'   interval shares no date with the common one. A unit with no turn has `NA`.
#' @references Kim (2009), section 5.
#' @examples
#' own <- unit_dates(common_trend_break("lp", parity, entity = "country", time = "quarter"))
#' own
#' plot(own)
#' @export
unit_dates <- function(object, level = 0.95, method = "bootstrap", errors = "auto", factors = TRUE,
                       n_factors = NULL, replications = NULL, seed = 0, threads = NULL,
                       progress = NULL) {
  if (!inherits(object, "structbreak_common_trend_break")) {
    input_error("unit_dates takes a result of common_trend_break.")
  }
  options <- options_of("object", "level")
  record <- refit_trend(object, c(options, confidence_level = level), progress, "unit_dates")
  labels <- labels_in(object)
  column <- function(name, na) vapply(record$units, function(unit) c(unit[[name]], na)[1], na)
  indices <- sapply(c("break_index", "low", "high"), column, NA_integer_, simplify = FALSE)
  dates <- stats::setNames(
    lapply(indices, dates_at, labels = labels), c("break_date", "low_date", "high_date")
  )
  units <- data.frame(
    dates, disagrees = column("disagrees", NA), slope_change = column("slope_change", NA_real_),
    errors = column("errors", NA_character_), clipped = column("clipped", NA), indices,
    row.names = labels$units
  )
  run <- list(name = "unit_dates", record = record, sample = sample_of(object))
  new_result(run, units = units, common = trend_confint(record$common, labels, level))
}

#' @rdname unit_dates
#' @export
plot.structbreak_unit_dates <- function(x, main = x$method, ...) {
  units <- x$units[order(x$units$break_index, na.last = NA, decreasing = TRUE), ]
  rows <- seq_len(nrow(units))
  named <- length(rows) <= 50
  names <- strtrim(row.names(units), 20)
  old <- graphics::par(mar = c(2.5, 2 + 0.4 * named * max(nchar(names, "width"), 0), 3, 1))
  on.exit(graphics::par(old))
  open_panel(x, c(0.5, length(rows) + 0.5), main = main, ylab = "", yaxt = "n", ...)
  if (named) graphics::axis(2, rows, names, las = 1, tick = FALSE, cex.axis = 0.7, gap.axis = 0)
  draw_breaks(x, x$common, col = plot_colours[["fit"]])
  at <- function(positions) as.numeric(plot_times(labels_in(x), positions))
  colours <- plot_colours[ifelse(units$disagrees, "breaks", "data")]
  graphics::segments(at(units$low), rows, at(units$high), rows, col = colours)
  graphics::points(at(units$break_index), rows, col = colours, pch = 16 + units$disagrees)
  draw_caption("Shaded: the common interval; triangles: units that disagree")
  invisible(x)
}

#' @rdname unit_dates
#' @exportS3Method generics::tidy
tidy.structbreak_unit_dates <- function(x, ...) { # nolint: object_name.
  data.frame(unit = row.names(x$units), x$units, row.names = NULL)
}
