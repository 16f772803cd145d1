#pragma once
#include <string>

#include "numeric/candidates.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/result.hpp"

namespace structbreak {

/// The functional of a path.
double summarize(Functional functional, const VectorView& path);

Significance significance_of(double statistic, const NullLaw& law);

/// Places `result.statistic` in `law`, and records the kind of p-value and the draws behind it.
void assess(TestResult& result, const NullLaw& law, const std::string& kind,
            const Simulation& simulation);

/// Whether the p-value is at most 5%.
bool rejects(const Significance& significance);

/// Sets the conclusion and its sentence from the p-value. `change` and `no_change` complete
/// "At the 5% level, ...", as in "the mean shifted after [observation 28]".
void conclude(TestResult& result, const std::string& change, const std::string& no_change);

/// Notes a significant break whose date is the first or the last candidate.
void note_trimming_limit(TestResult& result, Index break_index, const Candidates& dates);

}  // namespace structbreak
