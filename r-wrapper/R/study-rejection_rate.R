#' Simulate how often a test rejects
#'
#' The rate is the test's size under a null design, and otherwise its power.
#'
#' @param test One of this package's tests, or any function of the data that returns a p-value or an
#'   `htest`. Our bootstraps make 199 draws here (`10 / level - 1` below the 5% level), unless
#'   `options` has `replications`.
#' @param design A function of no arguments that returns the data, or a plain list of the test's
#'   arguments; see [designs]. A named list of designs gives a power curve.
#' @param replications The number of data sets for each design.
#' @param level The test rejects when its p-value is at most this.
#' @param null A design under the null hypothesis, for size-adjusted rates.
#' @param options A named list of further arguments of the test.
#' @param seed The data of a replication depend on this and on its number alone. R's own stream of
#'   random numbers is left as it was.
#' @inheritParams mean_shift
#' @return A data frame with a row for each design: the `rate` among the replications that did not
#'   fail, its `standard_error`, `replications`, `failures` and, with `null`, the
#'   `size_adjusted_rate`. Its attribute `notes` tells of failures.
#' @examples
#' rejection_rate(mean_shift, designs$mean_shift(100, ar = 0.5, shift = 20), 50, threads = 1)
#' @export
rejection_rate <- function(test, design, replications = 2000, level = 0.05, null = NULL,
                           options = NULL, seed = 0, threads = NULL, progress = NULL) {
  studied <- if (is.list(design)) design else list(design)
  check_study(test, c(studied, null), replications, seed)
  core_call("rates", list(pvalues = 1, level = level))
  seeds <- with_seed(seed, sample.int(.Machine$integer.max, replications, replace = TRUE))
  bar <- progress_bar(progress)
  on.exit(bar$close())
  done <- 0
  outcomes <- lapply(c(null, studied), function(draw) {
    run <- tester(test, as.list(options), level, seed, threads)
    rows <- lapply(seeds, function(own) {
      bar$update(done <<- done + 1, replications * length(c(null, studied)))
      with_seed(own, run(draw(), own))
    })
    usable_outcomes(rows)
  })
  rows <- lapply(utils::tail(outcomes, length(studied)), function(outcome) {
    rates <- core_call("rates", list(
      pvalues = outcome$pvalues, scores = outcome$scores, level = level,
      null = if (!is.null(null)) outcomes[[1]]$scores
    ))
    counts <- list(replications = replications, failures = replications - length(outcome$pvalues))
    data.frame(Filter(Negate(is.null), append(rates, counts, 2)))
  })
  structure(do.call(rbind, rows), notes = unname(unlist(lapply(outcomes, `[[`, "note"))))
}

check_study <- function(test, every, replications, seed) {
  if (!is.function(test)) input_error("test must be a function, such as mean_shift.")
  is_design <- function(each) is.function(each) && !any(vapply(designs, identical, NA, each))
  if (length(every) == 0 || !all(vapply(every, is_design, NA))) {
    input_error("A design must be a function of no arguments, such as designs$mean_shift(200).")
  }
  is_whole <- function(value, least) {
    is.numeric(value) && isTRUE(value >= least & value %% 1 == 0 & value <= .Machine$integer.max)
  }
  if (!is_whole(replications, 1)) input_error("replications must be a whole number of at least 1.")
  if (!is_whole(seed, 0)) input_error("seed must be a whole number of at least 0.")
}

# A function of a data set and its seed. It gives the p-value and a score, or why the test refused.
tester <- function(test, options, level, seed, threads) {
  is_ours <- identical(environment(test), environment(tester))
  defaults <- list(seed = seed, threads = threads, progress = FALSE)
  if (is_ours) {
    options <- utils::modifyList(defaults[names(defaults) %in% names(formals(test))], options)
  }
  bootstraps <- if (is_ours) NA else FALSE
  run <- function(data, own) {
    arguments <- if (is.list(data) && !is.object(data)) data else list(data)
    # A simulated law is made once, but each bootstrap must have its own draws.
    if (isTRUE(bootstraps)) options$seed <- own
    result <- do.call(test, c(arguments, options))
    if (is.na(bootstraps) && (bootstraps <<- identical(result$settings$pvalue, "bootstrap"))) {
      options$replications <<- c(options$replications, max(199, ceiling(10 / level) - 1))[1]
      return(run(data, own))
    }
    pvalue <- pvalue_in(result)
    # The statistic ranks the samples more finely, where its law does not vary with them.
    is_ranked <- identical(test, mean_shift) && result$settings$variance != "fixed-b"
    c(pvalue, if (is_ranked) -abs(unname(result$statistic)) else pvalue)
  }
  function(data, own) {
    force(data)
    tryCatch(run(data, own), structbreak_input_error = conditionMessage)
  }
}

pvalue_in <- function(result) {
  pvalue <- if (is.list(result)) c(result[["p.value"]], result[["pvalue"]])[1] else result
  if (!is.numeric(pvalue) || length(pvalue) != 1 || isTRUE(pvalue < 0 || pvalue > 1)) {
    input_error("The test must return a p-value between 0 and 1, or an htest.")
  }
  unname(pvalue)
}

usable_outcomes <- function(rows) {
  failed <- vapply(rows, function(row) is.character(row) || anyNA(row), NA)
  first <- c(unlist(Filter(is.character, rows)), "It gave no p-value.")[1]
  note <- paste0(
    "The test failed on ", sum(failed), " of the ", length(rows), " replications of a design. ",
    "The first failure: ", first
  )
  if (all(failed)) input_error(note)
  figures <- do.call(rbind, rows[!failed])
  list(pvalues = figures[, 1], scores = figures[, 2], note = if (any(failed)) note)
}
