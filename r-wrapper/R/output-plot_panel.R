# The plots of the panel methods.

# The most extreme first. The units share one null law, and qLL is negative.
unit_ranking <- function(x) order(-abs(x$units$statistic))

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

# A column for each unit.
#' @export
fitted_regimes.structbreak_common_trend_break <- function(x) { # nolint: object_name.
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
  draw_breaks(x, if (!is.null(level)) shown_trend_interval(x, level)$interval$interval, ...)
  invisible(x)
}
