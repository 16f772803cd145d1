#pragma once
// The figures of a simulation study.
#include <vector>

namespace structbreak {

struct RejectionRate {
  double rate = 0;
  double standard_error = 0;
};

RejectionRate rate_of(const std::vector<double>& pvalues, double level);

/// The rate at the critical value that `null` gives. Scores are low where the evidence is strong.
double size_adjusted_rate(const std::vector<double>& scores, std::vector<double> null,
                          double level);

}  // namespace structbreak
