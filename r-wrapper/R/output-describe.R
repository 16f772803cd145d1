# The core describes a result from its record. A method adds what else that needs through
# `for_description`.

for_description <- function(x) UseMethod("for_description")

#' @export
for_description.default <- function(x) list()

method_of <- function(x) sub("^structbreak_", "", class(x)[1])

record_of <- function(x) {
  if (is.null(attr(x, "record"))) record_from_fields(x) else attr(x, "record")
}

describe <- function(x) {
  labels <- labels_in(x)
  # The first field of a name wins.
  own <- list(
    name = literal(labels$name), dated = !is.null(labels$calendar), settings = x$settings,
    notes = as.list(literal(x$notes)), verdict = literal(x[["verdict"]])
  )
  result <- c(for_description(x), own, record_of(x))
  page <- core_call("describe", list(method = method_of(x), result = result), labels)
  texts <- function(parts) resolve_marks(c(character(), unlist(parts)), labels)
  tables <- lapply(page$tables, function(table) {
    cells <- matrix(texts(table$rows), ncol = length(table$header), byrow = TRUE)
    stats::setNames(data.frame(cells), texts(table$header))
  })
  list(
    title = page$title, facts = texts(page$facts), tables = tables,
    sentences = texts(page$sentences), notes = page$notes
  )
}

# Results that release 0.1.0 saved hold no record.
record_from_fields <- function(x) {
  rows <- function(frame) {
    lapply(seq_len(NROW(frame)), function(i) Filter(Negate(is.na), frame[i, , drop = FALSE]))
  }
  plain <- function(field) if (is.atomic(field) && !anyNA(field)) unname(c(unclass(field)))
  record <- lapply(unclass(x), plain)
  record$statistic <- x[["statistic"]][[1]]
  ends <- cumsum(x[["regimes"]]$nobs)
  tested <- intersect(c("root", "statistic", "pvalue", "lags", "ols_pvalue"), names(x[["regimes"]]))
  own <- list(
    regimes = lapply(seq_along(ends), function(i) {
      fit <- if (is.null(x[["coefficients"]])) {
        rows(x$regimes[c(tested, "pvalue_is_bound")])[[i]]
      } else {
        list(coefficients = x$coefficients[i, ], standard_errors = x$standard_errors[i, ])
      }
      c(list(start = c(0, ends)[i], end = ends[i]), fit)
    }),
    tests = Map(function(test, name) {
      c(test, name = name, list(critical_values = unlist(test[grep("^critical", names(test))])))
    }, rows(x[["tests"]]), as.character(row.names(x[["tests"]]))),
    breaking_terms = literal(x[["breaking_terms"]]), fixed_terms = literal(x[["fixed_terms"]]),
    differences = x[["differences"]]$difference,
    difference_errors = x[["differences"]]$standard_error,
    date_law = laws_in(x)[1][[1]], date_laws = laws_in(x), selected = as.list(x[["selected"]]),
    date_is_given = isTRUE(attr(x, "date_is_given")),
    steps = lapply(x[["steps"]], record_from_fields),
    slopes = x[["units"]][["slope"]], slope_changes = x[["units"]][["slope_change"]],
    level_changes = x[["units"]][["level_change"]]
  )
  c(own, record[setdiff(names(record), c(names(own), "verdict", "notes"))])
}
