# The core makes each design's data from random numbers of R's generator.

# Evaluates `code` under a seed, and leaves the generator as it was.
with_seed <- function(seed, code) {
  saved <- globalenv()[[".Random.seed"]]
  on.exit(if (is.null(saved)) {
    rm(".Random.seed", envir = globalenv())
  } else {
    assign(".Random.seed", saved, envir = globalenv()) # nolint: object_name.
  })
  set.seed(seed)
  code
}

new_design <- function(name, parameters) {
  entry <- paste0("design_", name)
  needs <- core_call(entry, parameters)$needs
  draw <- function() {
    draws <- unlist(lapply(needs, function(need) {
      switch(need$kind,
        normal = stats::rnorm(need$count),
        uniform = stats::runif(need$count),
        t5 = stats::rt(need$count, 5),
        "by-units" = with_seed(parameters$units, stats::runif(need$count))
      )
    }))
    data <- unname(core_call(entry, c(parameters, list(draws = as.array(draws)))))
    if (is.null(parameters$units)) data <- lapply(data, c)
    if (length(data) == 1) data[[1]] else data
  }
  shown <- vapply(Filter(length, parameters), deparse1, "")
  title <- paste0(name, "(", paste(names(shown), "=", shown, collapse = ", "), ")")
  structure(draw, title = title, class = c("structbreak_design", "function"))
}

#' @export
print.structbreak_design <- function(x, ...) {
  writeLines(attr(x, "title"))
  invisible(x)
}

#' The papers' simulation designs
#'
#' Each function of this list returns a design for [rejection_rate()]: a function of no arguments
#' that draws one series or panel, or a list of `y` and `x`, with R's random numbers. `nobs` is the
#' length, `units` the width of a panel, and `fraction` the share of the sample before the break.
#'
#' * `mean_shift(nobs, ar, ma, shift = 0, fraction = 0.5, innovations = "normal")`: ARMA noise with
#'   normal, `"t"` or `"garch"` innovations. `shift` is in units of `sqrt(omega / T)`, where omega
#'   is the long-run variance (Yamazaki 2016).
#' * `regression(nobs, dgp = "A", change = 0, fraction = 0.5)`: designs A, B and C of Cho and
#'   Vogelsang (2017). `change` is that of the intercept and the slope.
#' * `persistence(nobs, before = 1, after = 1, fraction = 0.5, start = NULL, short_run = 0)`:
#'   `(1 - root L)(1 - short_run L) x = u`, whose root changes (Kurozumi 2005). Without a `start`,
#'   100 steps are discarded.
#' * `panel_constancy(nobs, units, dgp = 1, c = 0, correlation = 0.6)`: a common slope that wanders
#'   (1) or breaks (2), or the units' own (3 and 4), with the instability `c` (Yamazaki 2016).
#' * `trend_break(nobs, units, model = "joint", roots = 0, factor_root = NULL, scale = 1,
#'   fraction = 0.3)`: trends that break at one date. `roots` is the errors' root, or the range it
#'   is drawn from (Kim 2009).
#'
#' @format A list of five functions.
#' @examples
#' design <- designs$mean_shift(200, ar = 0.5, shift = 10)
#' design
#' plot(design(), type = "l")
#' @export
designs <- list(
  mean_shift = function(nobs, ar = numeric(), ma = numeric(), shift = 0, fraction = 0.5,
                        innovations = "normal") {
    parameters <- options_of()
    new_design("mean_shift", parameters)
  },
  regression = function(nobs, dgp = "A", change = 0, fraction = 0.5) {
    parameters <- options_of()
    new_design("regression", parameters)
  },
  persistence = function(nobs, before = 1, after = 1, fraction = 0.5, start = NULL, short_run = 0) {
    parameters <- options_of()
    new_design("persistence", parameters)
  },
  panel_constancy = function(nobs, units, dgp = 1, c = 0, correlation = 0.6) {
    parameters <- options_of()
    new_design("panel_constancy", parameters)
  },
  trend_break = function(nobs, units, model = "joint", roots = 0, factor_root = NULL, scale = 1,
                         fraction = 0.3) {
    parameters <- options_of()
    new_design("trend_break", parameters)
  }
)
