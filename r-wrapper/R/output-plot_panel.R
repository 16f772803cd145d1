# What the panel methods add to print and plot.
# nolint start: object_name_linter, object_length_linter.

with_units <- function(facts, ...) append(facts, c(...), match("Observations", names(facts)))

# The most extreme first. The units share one null law, and qLL is negative.
unit_ranking <- function(x) order(-abs(x$units$statistic))

#' @export
result_facts.structbreak_panel_constancy <- function(x) {
  tested <- labels_in(x)$regressors[seq_along(sample_of(x)$x)]
  with_units(NextMethod(), Units = x$n_units, `Slopes tested` = toString(tested))
}

#' @export
result_tables.structbreak_panel_constancy <- function(x) {
  steps <- Map(function(step, slopes) {
    data.frame(Slopes = slopes, as.list(test_facts(step)[1:2]), check.names = FALSE)
  }, x[["steps"]], c("homogeneous", "heterogeneous")[seq_along(x[["steps"]])])
  moved <- identical(x[["conclusion"]], "change") && NROW(x[["units"]]) > 1
  Filter(length, list(do.call(rbind, steps), if (moved) unit_test_table(x)))
}

unit_test_table <- function(x, most = 10) {
  units <- x$units[utils::head(unit_ranking(x), most), ]
  table <- data.frame(
    Unit = row.names(units), Statistic = format_number(units$statistic),
    `P-value` = format_pvalue(units$pvalue), `Holm p-value` = format_pvalue(units$adjusted_pvalue),
    check.names = FALSE
  )
  if (!is.null(units$break_index)) table$`Break date` <- date_text(labels_in(x), units$break_index)
  if (x$n_units > most) names(table)[1] <- sprintf("Unit (top %d of %d)", most, x$n_units)
  table
}

#' Plot the result of a panel method
#'
#' For [panel_constancy()]: the panel's path, and below it each unit's, with the three most extreme
#' named. For [common_trend_break()]: the units with their fits, and the sum of squared residuals by
#' date. Of more than 20 units, 20 are drawn, evenly spaced in the order of their slope changes.
#'
#' @param x The result.
#' @param main,ylab The title, and the label of the upper panel's axis.
#' @param level The coverage of the date's interval, or `NULL` for none. The interval is left out
#'   for more than 200,000 values, because it takes time.
#' @param path Whether to draw the sum of squared residuals.
#' @param ... For `plot`, arguments of [plot.default()] for the upper panel. For `lines`, graphical
#'   parameters of the break's line.
#' @return `x`, invisibly.
#' @examples
#' plot(panel_constancy(inv ~ value, grunfeld, entity = "firm", time = "year", diagonal = TRUE))
#' plot(common_trend_break(log(inv) ~ 1, grunfeld, entity = "firm", time = "year"))
#' @export
plot.structbreak_panel_constancy <- function(x, main = x$method, ylab = NULL, ...) {
  by_unit <- attr(x, "unit_paths")
  old <- stack_panels(1 + !is.null(by_unit))
  on.exit(graphics::par(old))
  if (is.null(ylab)) ylab <- if (is.null(x[["break_index"]])) "Summed scores" else "Panel"
  draw_path(x, ylab = ylab, main = main, ...)
  draw_breaks(x)
  if (is.null(by_unit)) {
    return(invisible(x))
  }
  paths <- by_unit$paths
  positions <- by_unit$first - 1 + seq_len(nrow(paths))
  open_panel(x, paths, ylab = "Units", xlim = list(...)[["xlim"]])
  for (unit in seq_len(ncol(paths))) draw_series(x, paths[, unit], positions, col = "grey75")
  named <- utils::head(unit_ranking(x), 3)
  colours <- c(plot_colours[c("breaks", "fit")], "#009e73")[seq_along(named)]
  for (i in seq_along(named)) draw_series(x, paths[, named[i]], positions, colours[i], lwd = 2)
  graphics::legend(
    "bottomright", row.names(x$units)[named],
    col = colours, lwd = 2, bty = "n", horiz = TRUE, inset = c(0, 1), xpd = TRUE, cex = 0.8
  )
  invisible(x)
}

# The interval that output shows, or why it shows none.
shown_trend_interval <- function(x, level) {
  if (length(sample_of(x)$values) > 2e5) {
    return("left out for more than 200,000 values, because it takes time; confint() computes it")
  }
  tryCatch(confint(x, level = level, progress = FALSE), structbreak_input_error = conditionMessage)
}

#' @export
result_facts.structbreak_common_trend_break <- function(x) {
  labels <- labels_in(x)
  interval <- shown_trend_interval(x, 0.95)
  notes <- attr(interval, "notes")
  if (!is.character(interval)) {
    interval <- sprintf(
      "%s; %s, %s errors", interval_text(interval, labels), interval$method, interval$errors
    )
  }
  c(
    with_units(NextMethod(), Units = x$n_units), `95% interval` = interval,
    `On the interval` = if (length(notes) > 0) paste(notes, collapse = " "),
    Regimes = toString(span_text(labels, c(1, x$break_index + 1), c(x$break_index, x$nobs))),
    SSR = format_number(x$ssr)
  )
}

#' @export
result_tables.structbreak_common_trend_break <- function(x) {
  units <- x$units[c("slope", "slope_change", if (x$settings$model != "joint") "level_change")]
  rows <- list(Unit = row.names(units))
  if (x$n_units > 20) {
    units <- lapply(units, stats::quantile, names = FALSE)
    rows <- list(c("lowest", "25%", "median", "75%", "highest"))
    names(rows) <- sprintf("Over %d units", x$n_units)
  }
  names(units) <- sub("_", " ", names(units))
  list(data.frame(rows, lapply(units, format_number), check.names = FALSE))
}

# A column for each unit.
#' @export
fitted_regimes.structbreak_common_trend_break <- function(x) {
  periods <- seq_len(x$nobs)
  since <- pmax(periods - x$break_index, 0)
  cbind(1, periods, since, since > 0) %*% t(x$coefficients)
}

#' @rdname plot.structbreak_panel_constancy
#' @export
plot.structbreak_common_trend_break <- function(x, level = 0.95, path = TRUE, main = x$method,
                                                ...) {
  old <- stack_panels(1 + path)
  on.exit(graphics::par(old))
  ranks <- round(seq(1, x$n_units, length.out = min(20, x$n_units)))
  shown <- order(x$units$slope_change)[ranks]
  values <- sample_of(x)$values
  fitted <- fitted_regimes(x)
  open_panel(x, c(values[, shown], fitted[, shown]), main = main, ...)
  for (unit in shown) draw_series(x, values[, unit], col = "grey65")
  for (unit in shown) draw_fit(x, fitted[, unit], lwd = 1)
  lines(x, level)
  draw_caption(paste0(
    "Break after ", date_text(labels_in(x), x$break_index),
    if (x$n_units > 20) sprintf("; 20 of %d units", x$n_units)
  ))
  if (path) draw_path(x, ylab = "SSR by date", xlim = list(...)[["xlim"]])
  invisible(x)
}

#' @rdname plot.structbreak_panel_constancy
#' @export
lines.structbreak_common_trend_break <- function(x, level = 0.95, ...) {
  if (!is.null(level) && !(is.numeric(level) && isTRUE(level > 0 & level < 1))) {
    input_error("level must be between 0 and 1, or NULL.")
  }
  interval <- if (!is.null(level)) shown_trend_interval(x, level)
  draw_breaks(x, if (!is.character(interval)) interval, ...)
  invisible(x)
}
# nolint end
