# Saves every kind of result, what the generics give for it, and the exported functions' arguments.
library(structbreak)
source("calls.R")
laws <- list(
  sup_wald(2), mean_wald(), exp_wald(replications = 999), cusum(), cramer_von_mises(2), qll(),
  fixed_b("sup", 2, b = 0.1, replications = 999), self_normalized(replications = 999),
  sup_f(1, 2, nobs = 50), ud_max(1, 2, nobs = 50), wd_max(1, 2, nobs = 50), sequential_f(1, 1),
  persistence_lm(replications = 999), persistence_lm(fraction = 0.5, replications = 999)
)
package <- asNamespace("structbreak")
exports <- getNamespaceExports(package)
generics <- "^(print|summary|plot|lines|coef|confint|tidy|as.double)[.]structbreak"
saveRDS(
  list(
    results = results,
    intervals = lapply(results, function(x) tryCatch(confint(x), error = function(e) NULL)),
    tidy = lapply(results, generics::tidy),
    summaries = lapply(results, summary),
    laws = laws,
    critical_values = vapply(laws, critical_value, 0, level = 0.05),
    arguments = lapply(mget(c(exports, ls(package, pattern = generics)), package), formals),
    exports = exports
  ),
  commandArgs(trailingOnly = TRUE)
)
