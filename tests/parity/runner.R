# Reads the job that parity_runs.py writes, and answers in JSON with the outcome of each call and
# the defaults of each exported function.
library(structbreak)
job <- jsonlite::parse_json(file("stdin"))

data <- lapply(job$data, function(given) {
  values <- as.numeric(unlist(given$values))
  if (length(given$dim) > 1) array(values, unlist(given$dim)) else ts(values, job$first_year)
})

as_argument <- function(value) {
  if (is.character(value) && startsWith(value, "@")) data[[substring(value, 2)]] else unlist(value)
}

# Dates may be held as text or in a class of their own.
plain_field <- function(value, name) {
  if (grepl("_dates?$", name)) {
    return(as.numeric(as.character(value)))
  }
  if (is.data.frame(value)) value <- value[[ncol(value)]]
  if (is.list(value)) value else as.vector(value)
}

fields_of <- function(result, wanted) {
  present <- intersect(unlist(wanted), names(result))
  Map(plain_field, unclass(result)[present], present)
}

run <- function(call) {
  twin <- getExportedValue("structbreak", call[["function"]])
  result <- do.call(twin, lapply(call$arguments, as_argument))
  if (!is.null(call$at)) {
    return(list(
      pvalue = pvalue(result, unlist(call$at)),
      critical_values = unname(critical_value(result, unlist(job$levels))),
      replications = result$replications
    ))
  }
  if (call[["function"]] == "screen") {
    return(as.list(result[names(result) != "error"]))
  }
  if (!inherits(result, "structbreak_result")) {
    return(list(values = as.numeric(result)))
  }
  outcome <- fields_of(result, job$fields)
  outcome$page <- paste(utils::capture.output(print(result)), collapse = "\n")
  asked <- function(method, options, fields, prefix = "") {
    names(options) <- sub("^x$", "newdata", sub("confidence_level", "level", names(options)))
    answer <- do.call(method, c(list(result), lapply(options, as_argument)))
    if (prefix == "unit_") {
      outcome$page <<- paste(c(outcome$page, utils::capture.output(answer)), collapse = "\n")
      answer <- answer$units
    }
    found <- fields_of(answer, fields)
    outcome <<- c(outcome, stats::setNames(found, paste0(prefix, names(found))))
  }
  if (call$dated) asked(confint, as.list(call$interval), job$interval_fields)
  if (!is.null(call$forecast)) asked(predict, call$forecast, job$forecast_fields, "ahead_")
  if (!is.null(call$unit_dates)) asked(unit_dates, call$unit_dates, job$unit_fields, "unit_")
  outcome
}

defaults_of <- function(f) {
  lapply(formals(f), function(default) {
    if (!is.symbol(default)) {
      return(tryCatch(eval(default), error = conditionMessage))
    }
    if (nzchar(default)) as.character(default) else "<required>"
  })
}

outcomes <- lapply(job$calls, function(call) {
  tryCatch(run(call), condition = function(fault) list(error = conditionMessage(fault)))
})
names(outcomes) <- vapply(job$calls, `[[`, "", "id")

package <- asNamespace("structbreak")
public <- c(getNamespaceExports(package), ls(package, pattern = "^confint[.]"))
exported <- c(mget(public, package, inherits = TRUE), designs = designs)
defaults <- lapply(Filter(is.function, exported), defaults_of)

answer <- list(outcomes = outcomes, defaults = defaults)
cat(jsonlite::toJSON(answer, auto_unbox = TRUE, digits = I(17), null = "null", na = "null"))
