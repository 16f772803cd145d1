# Holds the installed package to what write.R saved. The arguments are that file, and the changed
# defaults as function.option.
library(structbreak)
given <- commandArgs(trailingOnly = TRUE)
saved <- readRDS(given[1])
options(warn = 2)
pdf(NULL)

keeps <- function(new, old, what) {
  same <- all.equal(unclass(new)[names(old)], unclass(old)[names(old)], check.attributes = FALSE)
  if (!isTRUE(same)) stop(what, ": ", toString(same))
}
squeezed <- function(text) gsub("[[:space:]]", "", paste(text, collapse = ""))

for (name in names(saved$results)) {
  result <- saved$results[[name]]
  page <- squeezed(capture.output(print(result)))
  for (sentence in c(result$method, result$verdict, result$notes)) {
    if (!grepl(squeezed(sentence), page, fixed = TRUE)) stop(name, " does not print: ", sentence)
  }
  old <- saved$summaries[[name]]
  capture.output(print(old))
  stopifnot(all(names(old) %in% names(summary(result))))
  figures <- old$facts[intersect(c("P-value", "Critical values", "SSR"), names(old$facts))]
  keeps(summary(result)$facts, figures, name)
  keeps(generics::tidy(result), saved$tidy[[name]], name)
  if (!is.null(saved$intervals[[name]])) {
    keeps(confint(result), saved$intervals[[name]], name)
    capture.output(print(saved$intervals[[name]]))
  }
  stopifnot(identical(coef(result), result[["coefficients"]]), identical(plot(result), result))
}

stopifnot(all.equal(vapply(saved$laws, critical_value, 0, level = 0.05), saved$critical_values))
for (law in saved$laws) stopifnot(grepl(law$name, capture.output(law)[1]))

package <- asNamespace("structbreak")
stopifnot(all(saved$exports %in% getNamespaceExports(package)))
for (name in saved$exports) {
  old <- saved$arguments[[name]]
  new <- formals(get(name, package))
  # R matches by position too, so a new argument goes last.
  if (!identical(names(new)[seq_along(old)], names(old))) stop(name, " moved an argument.")
  kept <- names(old)[!paste0(name, ".", names(old)) %in% given]
  if (!identical(new[kept], old[kept])) stop(name, " changed a default.")
}

# A fresh result has the fields and the classes of a saved one.
source("calls.R")
for (name in names(saved$results)) {
  old <- saved$results[[name]]
  new <- results[[name]]
  stopifnot(all(class(old) %in% class(new)))
  for (field in names(old)) {
    same <- identical(class(new[[field]]), class(old[[field]])) &&
      all(colnames(old[[field]]) %in% colnames(new[[field]]))
    if (!same) stop(name, " changed the form of ", field)
  }
}
