#' From strucchange to structbreak
#'
#' The calls that give strucchange's numbers. `f` is a formula; `data` is passed in the same way.
#'
#' | strucchange | structbreak |
#' |---|---|
#' | `Fstats(f, from = 0.15)` | `regression_break(f, covariance = "iid", trim = 0.15)` |
#' | `sctest(type = "supF")`, `"aveF"`, `"expF"` | `statistic = "sup"`, `"mean"`, `"exp"` |
#' | `Fstats(f)$Fstats` | `$path` of that result |
#' | `sctest(f, type = "Chow", point = 28)` | `break_index = 28, covariance = "iid"` |
#' | `breakpoints(f, h = 0.15)` | `multiple_breaks(f, trim = 0.15, select = "bic")` |
#' | `breakpoints(f, h = 20)` | `multiple_breaks(f, min_size = 20, select = "bic")` |
#' | `breakpoints(bp, breaks = 2)` | `fit$partitions[["2"]]`, or `n_breaks = 2` |
#' | `bp$breakpoints`, `breakdates(bp)` | `fit$break_indices`, `fit$break_dates` |
#' | `summary(bp)$RSS` | `fit$ssr`, `fit$criteria` |
#' | `coef(bp)`, `confint(bp)`, `lines(bp)` | the same |
#' | `sctest(efp(f, type = "Rec-CUSUM"))` | `fluctuation(f)` |
#' | `sctest(efp(f, type = "OLS-CUSUM"))` | `fluctuation(f, process = "ols-cusum")` |
#' | `efp(f, type = "OLS-MOSUM", h = 0.2)` | `process = "ols-mosum", window = 0.2` |
#' | `boundary(efp(f))` | `fluctuation(f)$boundary` |
#' | `recresid(f)` | `recursive_residuals(f)` |
#'
#' In both packages a break is the last observation of the earlier regime. These things differ:
#'
#' * By default [regression_break()] and [multiple_breaks()] allow for serial correlation, in tests,
#'   standard errors and date intervals. `covariance = "iid"` gives the classical tests.
#' * [multiple_breaks()] counts by sequential tests unless told otherwise. Its BIC is that of
#'   Bai and Perron (2003), and it considers at most `max_breaks` breaks.
#' * At a known date the statistic is Wald's: the Chow F times the number of restrictions.
#' * P-values come from the limit laws, not from Hansen's (1997) approximation or from tables.
#' * A missing value is an error unless `missing = "drop"`.
#' * The constant is called `const`.
#'
#' @examples
#' regression_break(Nile ~ 1, statistic = "sup", covariance = "iid", trim = 0.15)
#'
#' fit <- multiple_breaks(Nile ~ 1, select = "bic")
#' fit$break_dates
#' coef(fit)
#' plot(Nile)
#' lines(fit)
#'
#' plot(fluctuation(Nile ~ 1, process = "ols-cusum"))
#'
#' driver <- log10(UKDriverDeaths)
#' lags <- ts.intersect(y = driver, ylag1 = lag(driver, -1), ylag12 = lag(driver, -12))
#' multiple_breaks(y ~ ylag1 + ylag12, data = lags, trim = 0.1, n_breaks = 2)
#' @name from_strucchange
NULL
