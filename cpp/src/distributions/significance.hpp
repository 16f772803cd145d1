#pragma once
#include <string>
#include <vector>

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

/// Records a bootstrap whose p-values are placed by hand.
void record_bootstrap(Index replications, const Simulation& simulation, Result& result);

bool rejects(const Significance& significance, double level);

/// "the 5% level".
std::string level_words(double level);

/// Sets the conclusion and its sentence from the p-value. `change` and `no_change` complete
/// "At the 5% level, ...", as in "the mean shifted after [observation 28]".
void conclude(TestResult& result, double level, const std::string& change,
              const std::string& no_change);

RootTestResult without_conclusion(const TestResult& test);

/// Makes a result inconclusive if it does not reject only for want of draws.
void doubt_few_draws(TestResult& result, const Significance& significance, double level);

/// "1898 and 1913", from break indices.
std::string dates_in_words(const std::vector<Index>& breaks);

/// Withdraws a "no change" if the sample has the evident `breaks`.
void doubt_blind_test(TestResult& result, double level, const std::vector<Index>& breaks);

/// Qualifies a "change" in a sample for which `could_be_long_memory` holds.
void note_long_memory(TestResult& result);

/// Notes a significant break whose date is the first or the last candidate.
void note_trimming_limit(TestResult& result, Index break_index, const Candidates& dates);

}  // namespace structbreak
