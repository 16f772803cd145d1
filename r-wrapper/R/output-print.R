# A method extends its output through `result_facts` and `result_tables`.

# The headline figures, as a named character vector.
result_facts <- function(x) UseMethod("result_facts")

# A list of data frames. The first column of each names its rows; a name in the list is a caption.
result_tables <- function(x) UseMethod("result_tables")

#' @export
result_facts.default <- function(x) c(sample_facts(x), test_facts(x), date_facts(x))

#' @export
result_tables.default <- function(x) {
  estimates <- x[["coefficients"]]
  errors <- x[["standard_errors"]]
  if (is.null(x[["regimes"]]) || !is.matrix(estimates) || !is.matrix(errors)) {
    return(list())
  }
  cells <- lapply(seq_len(ncol(estimates)), function(j) {
    format_estimates(estimates[, j], errors[, j])
  })
  if (length(cells) == 1) {
    table <- data.frame(span_table(x), cells[[1]])
    return(list(stats::setNames(table, c(names(table)[1:2], colnames(estimates), "std. error"))))
  }
  rows <- do.call(rbind, lapply(cells, function(pair) c(t(pair))))
  table <- data.frame(colnames(estimates), rows)
  list(span_table(x), stats::setNames(table, c("Term", rbind(rownames(estimates), "std. error"))))
}

span_table <- function(x) {
  sizes <- as.integer(x[["regimes"]]$nobs)
  ends <- cumsum(sizes)
  data.frame(Regime = span_text(labels_in(x), ends - sizes + 1, ends), Observations = sizes)
}

sample_facts <- function(x) {
  labels <- labels_in(x)
  span <- if (!is.null(labels$calendar)) paste0(" (", span_text(labels, 1, x[["nobs"]]), ")")
  c(Data = labels$name, Observations = paste0(x[["nobs"]], span))
}

test_facts <- function(x) {
  if (is.null(x[["statistic"]])) {
    return(NULL)
  }
  tail <- if (identical(x[["tail"]], "lower")) " (small values reject)"
  values <- x[["critical_values"]]
  critical <- sprintf("%.4g (%g%%)", values, 100 * as.numeric(names(values)))
  c(
    Statistic = paste0(format_number(x[["statistic"]]), tail),
    `P-value` = if (isTRUE(x[["pvalue"]] >= 0)) format_pvalue(x$pvalue, x$pvalue_is_bound),
    `Critical values` = if (length(values) > 0) toString(critical)
  )
}

date_facts <- function(x) {
  breaks <- breaks_in(x)
  if (length(breaks) == 0) {
    return(NULL)
  }
  several <- length(breaks) > 1
  meaning <- if (several) "last of each regime" else "last of the first regime"
  if (isTRUE(attr(x, "date_is_given"))) meaning <- paste("given;", meaning)
  facts <- c(`Break date` = paste0(toString(date_text(labels_in(x), breaks)), " (", meaning, ")"))
  if (length(laws_in(x)) > 0) {
    ends <- date_intervals(laws_in(x), labels_in(x), 0.95)
    facts["95% interval"] <- toString(interval_text(ends, labels_in(x)))
  }
  stats::setNames(facts, paste0(names(facts), if (several) "s"))
}

interval_text <- function(ends, labels) {
  cut <- ifelse(ends$clipped, " (cut at the edge of the sample)", "")
  paste0(span_text(labels, ends$low, ends$high), cut)
}

format_number <- function(value) {
  value <- unlist(value)
  if (is.double(value)) sprintf("%.5g", value) else as.character(value)
}

# A p-value is a bound when no simulated draw was as extreme.
format_pvalue <- function(pvalue, is_bound = FALSE) {
  text <- paste0(ifelse(is_bound %in% TRUE, "< ", ""), sprintf("%.3g", pvalue))
  ifelse(is.na(pvalue), "-", ifelse(pvalue == 0, "< 1e-16", text))
}

format_cells <- function(values, style) ifelse(is.na(values), "-", sprintf(style, values))

# Two columns of text, to four digits of the smallest standard error.
format_estimates <- function(estimates, errors) {
  decimals <- 3 - floor(log10(min(errors[is.finite(errors) & errors > 0], Inf)))
  if (decimals < -6 || decimals > 9) {
    return(cbind(sprintf("%.10g", estimates), sprintf("%.4g", errors)))
  }
  matrix(sprintf("%.*f", as.integer(max(decimals, 0)), c(estimates, errors)), ncol = 2)
}

table_lines <- function(table, caption = NULL) {
  columns <- lapply(seq_along(table), function(j) {
    cells <- table[[j]]
    cells <- if (is.numeric(cells)) format(cells, digits = 5) else as.character(cells)
    format(c(names(table)[j], cells), justify = if (j == 1) "left" else "right")
  })
  c(caption[nzchar(caption)], do.call(paste, c(columns, sep = "  ")))
}

fact_lines <- function(facts, width) {
  margins <- paste0(format(names(facts)), "  ")
  indent <- strrep(" ", nchar(margins[1], "width"))
  unlist(lapply(seq_along(facts), function(i) {
    strwrap(facts[[i]], max(width, nchar(indent) + 20), initial = margins[i], prefix = indent)
  }))
}

#' Print and summarise a result
#'
#' `print` shows the figures, the regimes, the hypotheses, the conclusion and any notes. `summary`
#' adds the settings: all that was given or chosen.
#'
#' @param x,object A result of any of the package's methods.
#' @param ... Not used.
#' @return `print` returns `x` invisibly. `summary` returns a list of `title`, `facts`, `tables`,
#'   `sentences` and `notes`, which prints as text.
#' @examples
#' summary(mean_shift(Nile, pvalue = "asymptotic"))
#' @export
print.structbreak_result <- function(x, ...) {
  description <- summary(x)
  description$facts <- description$facts[names(description$facts) != "Settings"]
  print(description)
  invisible(x)
}

#' @rdname print.structbreak_result
#' @export
summary.structbreak_result <- function(object, ...) {
  settings <- vapply(object[["settings"]], function(value) toString(format_number(value)), "")
  listed <- if (length(settings) > 0) toString(paste0(names(settings), "=", settings))
  description <- list(
    title = object[["method"]], facts = c(result_facts(object), Settings = listed),
    tables = result_tables(object),
    sentences = c(
      `Null hypothesis` = object[["null_hypothesis"]], Alternative = object[["alternative"]],
      Conclusion = object[["verdict"]]
    ),
    notes = object[["notes"]]
  )
  structure(description, class = "structbreak_summary")
}

#' @export
print.structbreak_summary <- function(x, ...) {
  width <- getOption("width")
  sentences <- c(sprintf("%s: %s", names(x$sentences), x$sentences), sprintf("Note: %s", x$notes))
  blocks <- c(
    list(c(x$title, strrep("=", min(nchar(x$title), width)), fact_lines(x$facts, width))),
    lapply(seq_along(x$tables), function(i) table_lines(x$tables[[i]], names(x$tables)[i])),
    list(strwrap(sentences, width, exdent = 2))
  )
  writeLines(unlist(lapply(Filter(length, blocks), function(block) c("", block)))[-1])
  invisible(x)
}
