#' Count, date and test breaks in a panel's common slopes
#'
#' Each unit has its own constant, and all share their slopes. The panel may be unbalanced, and have
#' more units than periods. Errors may be correlated over time and between units.
#'
#' @inheritParams panel_constancy
#' @param fixed Regressors whose slopes do not break, given as `x` is.
#' @param n_breaks Date this many breaks, and run no tests.
#' @param max_breaks The most breaks to consider. It shrinks, with a note, if it does not fit.
#' @param trim The shortest regime, as a share of the periods. The default leaves it two at least.
#' @param min_size The shortest regime in periods, in place of `trim`.
#' @param time_effects Whether each period has a constant of its own.
#' @param averages The regressors whose averages over the units stand for common factors: `TRUE` for
#'   all, `FALSE` for none, or their names.
#' @param effects `"fixed"`, or `"breaking"` to fit the units' constants and loadings afresh in each
#'   regime, as xtbreak does when it dates.
#' @param covariance `"iid"`, `"white"` or `"cluster"` for xtbreak's Wald tests. By default a wild
#'   cluster bootstrap.
#' @param scale_units Divide each unit's data by the standard deviation of its y, so that none
#'   dominates.
#' @param pvalue `"auto"`, or `"none"` for the statistics alone, which leaves the breaks uncounted.
#' @param level The significance level of each test that the count rests on.
#' @param replications The number of draws for the tests, and for the dates' intervals.
#' @param missing It has no effect here: every complete cell is used, and a note counts the others.
#' @return An `htest` for UDmax. It has `n_breaks`, `break_indices`, `break_dates`, `regimes` (with
#'   standard errors clustered by unit), `tests`, `n_units`, `n_cells` and `period_slopes`.
#'   `partitions` and `ssr` are named by the number of breaks from `"0"`. Indices count periods.
#' @references Baltagi, Feng and Kao (2016); Karavias, Narayan and Westerlund (2023); Ditzen,
#'   Karavias and Westerlund (2025); Pesaran (2006). The bootstrap and the dating under fixed
#'   effects are ours.
#' @examples
#' model <- log(inv) ~ log(value) + log(capital)
#' fit <- panel_breaks(model, grunfeld, entity = "firm", time = "year", n_breaks = 1)
#' confint(fit)
#' plot(fit)
#' @export
panel_breaks <- function(y, x = NULL, data = NULL, entity = NULL, time = NULL, fixed = NULL,
                         n_breaks = NULL, max_breaks = 5, trim = 0.15, min_size = NULL,
                         time_effects = TRUE, averages = TRUE, effects = "fixed",
                         covariance = NULL, scale_units = FALSE, pvalue = "auto", level = 0.05,
                         replications = NULL, seed = 0, threads = NULL, progress = NULL,
                         missing = "raise") {
  run <- run_method("panel_breaks")
  panel_breaks_result(run)
}

panel_breaks_result <- function(run) {
  slopes <- run$record$period_slopes
  labels <- run$sample$labels
  dimnames(slopes) <- list(
    date_text(labels, seq_len(nrow(slopes))), labels$regressors[seq_len(ncol(slopes))]
  )
  result <- partitions_result(run, period_slopes = slopes, copied = "n_cells")
  structure(result, class = setdiff(class(result), "structbreak_regression"))
}

#' @export
fitted_regimes.structbreak_panel_breaks <- function(x) NULL # nolint: object_name.

#' @export
plot.structbreak_panel_breaks <- function(x, level = 0.95, main = x$method, ...) {
  terms <- utils::head(colnames(x$period_slopes), 4)
  old <- stack_panels(length(terms))
  on.exit(graphics::par(old))
  for (term in terms) {
    fitted <- rep(x$coefficients[, term], x$regimes$nobs)
    title <- if (term == terms[1]) main else ""
    open_panel(x, c(x$period_slopes[, term], fitted), main = title, ylab = term, ...)
    draw_series(x, x$period_slopes[, term], type = "p", pch = 20)
    draw_fit(x, fitted)
    lines(x, level)
  }
  invisible(x)
}
