# A method extends the plot through `fitted_regimes` and `path_line`, or draws its own from the
# helpers here.

plot_colours <- c(data = "#555555", fit = "#0072b2", breaks = "#d55e00")

# A fitted value for each observation, or a column of them for each line, or NULL.
fitted_regimes <- function(x) UseMethod("fitted_regimes")

#' @export
fitted_regimes.default <- function(x) {
  means <- x[["coefficients"]]
  is_mean <- identical(colnames(means), "mean")
  if (is_mean) rep(unname(means[, 1]), x[["regimes"]]$nobs) else x[["fitted"]]
}

#' @export
fitted_regimes.structbreak_regression <- function(x) {
  if (!is.null(x[["fitted"]])) {
    return(x[["fitted"]])
  }
  design <- cbind(sample_of(x)$regressors, const = 1)[, colnames(x$coefficients), drop = FALSE]
  regime <- rep(seq_along(x$regimes$nobs), x$regimes$nobs)
  # A term that a regime does not identify adds nothing.
  unname(rowSums(design * x$coefficients[regime, , drop = FALSE], na.rm = TRUE))
}

level_of <- function(x) c(x[["settings"]][["level"]], 0.05)[1]

# The test's own level if it has a critical value, or else 5%.
drawn_level <- function(x) c(intersect(level_of(x), c(0.1, 0.01)), 0.05)[1]

# The critical value if the test's statistic is the extreme of its path, or NULL.
path_line <- function(x) UseMethod("path_line")

#' @export
path_line.default <- function(x) {
  is_extreme <- isTRUE(x[["settings"]][["statistic"]] %in% c("cusum", "sup", "inf")) ||
    inherits(x, paste0("structbreak_", c("unit_root", "cointegration_break", "variance_break")))
  values <- x[["critical_values"]]
  if (is_extreme && length(values) > 0) values[[as.character(drawn_level(x))]]
}

has_text_dates <- function(labels) is.character(labels$calendar) || is.factor(labels$calendar)

# Where observations stand on the horizontal axis, as in plot.ts and plot.zoo.
plot_times <- function(labels, positions) {
  if (has_text_dates(labels)) input_rows(labels, positions) else dates_at(labels, positions)
}

# Stacks panels; returns the graphical parameters to restore. One panel keeps the user's layout.
stack_panels <- function(count) {
  if (count == 1) list() else graphics::par(mfrow = c(count, 1), mar = c(2.5, 4.5, 3, 1))
}

# An empty panel that spans the sample's dates and `values`. `...` override what goes to `plot`.
open_panel <- function(x, values, ...) {
  labels <- labels_in(x)
  frame <- list(
    x = plot_times(labels, c(1, x[["nobs"]])), y = range(values, finite = TRUE), type = "n",
    xlab = "", ylab = x$data.name, bty = "l", cex.main = 1, xaxt = "n"
  )
  do.call(graphics::plot, utils::modifyList(frame, list(...)))
  if (has_text_dates(labels)) {
    ticks <- unique(round(seq(1, x[["nobs"]], length.out = 6)))
    graphics::axis(1, plot_times(labels, ticks), date_text(labels, ticks))
  } else {
    graphics::Axis(plot_times(labels, seq_len(x[["nobs"]])), side = 1)
  }
}

draw_series <- function(x, values, positions = seq_along(values), col = plot_colours[["data"]],
                        ...) {
  graphics::lines(as.numeric(plot_times(labels_in(x), positions)), values, col = col, ...)
}

# A separate line for each regime.
draw_fit <- function(x, fitted, col = plot_colours[["fit"]], lwd = 2) {
  positions <- seq_along(fitted)
  for (regime in split(positions, findInterval(positions - 1, breaks_in(x)))) {
    draw_series(x, fitted[regime], regime, col = col, lwd = lwd)
  }
}

# `ends` has the break indices `low` and `high` of each band.
draw_breaks <- function(x, ends = NULL, col = plot_colours[["breaks"]], ...) {
  at <- function(positions) as.numeric(plot_times(labels_in(x), positions))
  if (length(ends$low) > 0) {
    edges <- graphics::grconvertY(0:1, "npc")
    shade <- grDevices::adjustcolor(col, 0.15)
    graphics::rect(at(ends$low), edges[1], at(ends$high), edges[2], col = shade, border = NA)
  }
  if (length(breaks_in(x)) > 0) graphics::abline(v = at(breaks_in(x)), col = col, ...)
}

# A line of small text above the panel, where it hides no data.
draw_caption <- function(text) graphics::mtext(text, adj = 1, cex = 0.8 * graphics::par("cex"))

draw_path <- function(x, path = x[["path"]], line = path_line(x), ylab = "Statistic by date", ...) {
  open_panel(x, c(path$statistic, line), ylab = ylab, ...)
  draw_series(x, path$statistic, path$break_index, col = plot_colours[["fit"]])
  if (!is.null(line)) {
    graphics::abline(h = line, lty = 2, col = plot_colours[["data"]])
    draw_caption(sprintf("Dashed: %g%% critical value", 100 * drawn_level(x)))
  }
}

draw_data <- function(x, level, main = paste(strwrap(x[["method"]], 70), collapse = "\n"), ...) {
  values <- as.matrix(sample_of(x)$values)
  fitted <- fitted_regimes(x)
  open_panel(x, c(values, fitted), main = main, ...)
  for (column in seq_len(ncol(values))) draw_series(x, values[, column])
  if (!is.null(fitted)) apply(as.matrix(fitted), 2, function(line) draw_fit(x, line))
  lines.structbreak_result(x, level)
  if (length(breaks_in(x)) > 0) {
    band <- if (length(laws_in(x)) > 0) sprintf("; shaded: %g%% interval", 100 * level)
    draw_caption(paste0("Break after ", toString(date_text(labels_in(x), breaks_in(x))), band))
  }
}

#' Plot a result
#'
#' `plot` draws the data, the regimes' fit, the breaks with their intervals and, below, the
#' statistic by date. The critical value is drawn if the test takes the extreme of that path.
#' `lines` adds the breaks and their intervals to an existing plot of the series.
#'
#' @param x A result of any of the package's methods.
#' @param level The coverage of the intervals, or `NULL` for none.
#' @param path Whether to draw the statistic by date, if the result has one.
#' @param ... For `plot`, arguments of [plot.default()] for the data's panel, such as `main` and
#'   `ylab`. For `lines`, `col`, `lty` and `lwd`.
#' @return `x`, invisibly.
#' @examples
#' shift <- mean_shift(Nile, pvalue = "asymptotic")
#' plot(shift)
#'
#' plot(Nile)
#' lines(shift)
#' @export
plot.structbreak_result <- function(x, level = 0.95, path = TRUE, ...) {
  path <- path && NROW(x[["path"]]) > 1
  old <- stack_panels(1 + path)
  on.exit(graphics::par(old))
  draw_data(x, level, ...)
  if (path) draw_path(x, xlim = list(...)[["xlim"]])
  invisible(x)
}

#' @rdname plot.structbreak_result
#' @importFrom graphics lines
#' @export
lines.structbreak_result <- function(x, level = 0.95, ...) {
  draw_breaks(x, if (!is.null(level)) date_intervals(laws_in(x), labels_in(x), level), ...)
  invisible(x)
}
