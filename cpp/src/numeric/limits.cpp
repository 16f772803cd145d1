#include "numeric/limits.hpp"

#include "numeric/messages.hpp"

namespace structbreak {

void check_length(Index nobs, std::string_view name) {
  require(nobs <= kMostObservations, name, " has ", nobs, " observations, and the limit is ",
          kMostObservations, ". Average the data to a lower frequency, or take a part of them.");
}

void check_value_count(Index values) {
  require(values <= kMostValues, "The data hold ", values, " values, and the limit is ",
          kMostValues, ". Use fewer observations or columns.");
}

void check_size(Index nobs, Index units, Index regressors) {
  check_length(nobs, "y");
  require(regressors <= kMostRegressors, "There are ", regressors, " regressors, and the limit is ",
          kMostRegressors, ". Check that x has a row for each observation.");
  require(units <= kMostUnits, "There are ", units, " units, and the limit is ", kMostUnits,
          ". Check that y has a row for each period.");
  check_value_count(nobs * units * (regressors + 1));
}

void check_time(double seconds, const std::string& job, std::string_view remedy) {
  constexpr double kHour = 3600;
  if (seconds < 2 * kHour) return;
  fail(job, " would take about ", rounded(seconds / kHour, 3), " hours on one core. ", remedy);
}

void check_memory(double bytes, const std::string& job, std::string_view remedy) {
  constexpr double kGigabyte = 1e9;
  if (bytes < 16 * kGigabyte) return;
  fail(job, " would need about ", rounded(bytes / kGigabyte, 3), " GB of memory. ", remedy);
}

}  // namespace structbreak
