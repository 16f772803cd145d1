# A result of every kind.
model <- y ~ ylag1 + ylag12
changes <- function(...) {
  structbreak::panel_constancy(
    diff(ls) ~ diff(ld), structbreak::parity,
    entity = "country", time = "quarter", missing = "drop", ...
  )
}
results <- list(
  mean_shift = mean_shift(nile),
  mean_shift_vector = mean_shift(c(nile), statistic = "qll", pvalue = "none"),
  mean_shift_dropped = mean_shift(replace(nile, 10, NA), missing = "drop"),
  mean_shift_zoo = mean_shift(zoo::zoo(c(nile), as.Date("2020-01-01") + 0:99)),
  long_run_variance = long_run_variance(realint, n_breaks = 2),
  regression_break = regression_break(model, seatbelt),
  regression_break_known =
    regression_break(model, seatbelt, fixed = "ylag12", break_date = "1983-01"),
  multiple_breaks = multiple_breaks(realint),
  multiple_breaks_given = multiple_breaks(model, seatbelt, n_breaks = 2, trim = 0.1),
  fluctuation = fluctuation(model, seatbelt),
  fluctuation_squares = fluctuation(nile, process = "cusum-squares"),
  persistence_change = persistence_change(realint),
  persistence_change_known = persistence_change(nile, break_date = 1920),
  adf_gls = adf_gls(nile),
  panel_constancy = changes(statistic = "sup"),
  panel_constancy_sequential = changes(slopes = "sequential"),
  common_trend_break = common_trend_break("lp", parity, entity = "country", time = "quarter")
)
