#' Fluctuation tests
#'
#' Tests that a regression is stable, by CUSUM, MOSUM or Nyblom-Hansen.
#'
#' @inheritParams regression_break
#' @inheritParams mean_shift
#' @param process `"recursive-cusum"`, `"ols-cusum"`, `"cusum-squares"`, `"ols-mosum"` or
#'   `"nyblom"`.
#' @param intercept `"breaking"` adds a constant, which is tested with the rest; `"none"` adds none.
#' @param window The MOSUM's window, as a share of the sample.
#' @param variance `"iid"`, or under serial correlation `"kernel"` or `"ar"` (not for `"nyblom"`).
#'   For `"cusum-squares"` also `"gaussian"`, the classical test, which assumes normal errors.
#' @param kernel For the kernel variance: `"qs"`, `"bartlett"`, `"parzen"` or `"daniell"`.
#' @param pvalue `"bootstrap"`, `"asymptotic"` (the published law), `"none"`, or `"auto"`: the
#'   published law if the residuals fit it, and otherwise the bootstrap.
#' @return An `htest` with the `path` by date and its `boundary`, a value for each row of the
#'   path. The test rejects when the absolute path crosses the boundary; the Nyblom test, when the
#'   path's average does. The CUSUM of squares also has `break_index` and `break_date`.
#' @references Brown, Durbin and Evans (1975); Ploberger and Kraemer (1992); Deng and Perron (2008);
#'   Chu, Hornik and Kuan (1995); Nyblom (1989); Hansen (1992).
#' @seealso [from_strucchange]
#' @examples
#' test <- fluctuation(Nile ~ 1, process = "ols-cusum")
#' test
#' plot(test)
#' @export
fluctuation <- function(y, x = NULL, data = NULL, process = "recursive-cusum",
                        intercept = "breaking", window = 0.15, variance = "iid", kernel = "qs",
                        bandwidth = NULL, lags = NULL, max_lags = 5, pvalue = "auto",
                        replications = NULL, seed = 0, threads = NULL, progress = NULL,
                        missing = "raise", level = 0.05, time = NULL, weights = NULL) {
  run <- run_method("fluctuation")
  new_result(run, copied = "boundary")
}

#' Recursive residuals
#'
#' The standardised errors of predicting each observation from those before it.
#'
#' @inheritParams fluctuation
#' @return The T - k residuals: a `zoo` for a `zoo`, a `ts` for a `ts` if they have no gap, else a
#'   vector named by date. The k rows that raise the regressors' rank, usually the first, cannot be
#'   predicted and are left out. The attribute `notes` tells of dropped rows.
#' @references Brown, Durbin and Evans (1975).
#' @examples
#' recursive_residuals(c(1, 3, 5, 7))
#' plot(recursive_residuals(y ~ ylag1 + ylag12, data = seatbelt))
#' @export
recursive_residuals <- function(y, x = NULL, data = NULL, intercept = "breaking",
                                missing = "raise", time = NULL, weights = NULL) {
  run <- run_method("recursive_residuals")
  record <- run$record
  sample <- run$sample
  labels <- sample$labels
  kept <- setdiff(seq_along(sample$values), unlist(record$skipped) + 1)
  residuals <- if (!is.null(labels$frequency) && all(diff(input_rows(labels, kept)) == 1)) {
    stats::ts(record$values, start = dates_at(labels, kept[1]), frequency = labels$frequency)
  } else if (is.null(labels$frequency) && !is.null(labels$calendar) &&
    !is.character(labels$calendar) && requireNamespace("zoo", quietly = TRUE)) {
    zoo::zoo(record$values, dates_at(labels, kept))
  } else {
    stats::setNames(record$values, date_text(labels, kept))
  }
  if (length(sample$notes) > 0) attr(residuals, "notes") <- sample$notes
  residuals
}

#' @export
plot.structbreak_fluctuation <- function(x, main = paste(strwrap(x$method, 70), collapse = "\n"),
                                         ylab = "Fluctuation process", ...) {
  path <- x$path
  boundary <- x[["boundary"]]
  # The Nyblom test compares the path's average with the upper boundary alone.
  average <- if (x$settings$process == "nyblom") unname(x$statistic)
  sides <- if (is.null(boundary)) NULL else if (is.null(average)) c(1, -1) else 1
  heights <- c(0, path$statistic, boundary, min(sides, 1) * boundary)
  open_panel(x, heights, main = main, ylab = ylab, ...)
  graphics::abline(h = 0, col = plot_colours[["data"]], lwd = 0.5)
  draw_series(x, path$statistic, path$break_index, col = plot_colours[["fit"]])
  for (side in sides) {
    draw_series(x, side * boundary, path$break_index, col = plot_colours[["breaks"]], lty = 2)
  }
  if (!is.null(average)) graphics::abline(h = average, col = plot_colours[["fit"]], lty = 3)
  dashed <- sprintf("Dashed: %g%% boundary", 100 * level_of(x))
  keys <- c(if (!is.null(sides)) dashed, if (!is.null(average)) "Dotted: average")
  draw_caption(paste(keys, collapse = ". "))
  invisible(x)
}
