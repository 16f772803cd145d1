#pragma once
#include <string>

#include "structbreak/distributions.hpp"
#include "structbreak/result.hpp"

namespace structbreak {

Significance significance_of(double statistic, const NullLaw& law);

/// Places `result.statistic` in `law`, and records the kind of p-value and the draws behind it.
void assess(TestResult& result, const NullLaw& law, const std::string& kind,
            const Simulation& simulation);

/// Whether the p-value is at most 5%.
bool rejects(const Significance& significance);

/// Sets the conclusion and its sentence from the p-value. `change` and `no_change` complete
/// "At the 5% level, ...", as in "the mean shifted after [observation 28]".
void conclude(TestResult& result, const std::string& change, const std::string& no_change);

}  // namespace structbreak
