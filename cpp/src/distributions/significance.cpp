#include "distributions/significance.hpp"

#include "numeric/messages.hpp"

namespace structbreak {

Significance significance_of(double statistic, const NullLaw& law) {
  Significance significance;
  significance.pvalue = law.pvalue(statistic);
  const auto draws = static_cast<double>(law.replications());
  significance.pvalue_is_bound = draws > 0 && significance.pvalue * (draws + 1) < 1.5;
  for (std::size_t i = 0; i < kLevels.size(); ++i) {
    significance.critical_values[i] = law.critical_value(kLevels[i]);
  }
  return significance;
}

void assess(TestResult& result, const NullLaw& law, const std::string& kind,
            const Simulation& simulation) {
  result.significance = significance_of(result.statistic, law);
  result.settings.emplace_back("pvalue", kind);
  if (law.replications() > 0) {
    result.settings.emplace_back("replications", law.replications());
    result.settings.emplace_back("seed", static_cast<Index>(simulation.seed));
  }
}

bool rejects(const Significance& significance) { return significance.pvalue <= 0.05; }

void conclude(TestResult& result, const std::string& change, const std::string& no_change) {
  if (!result.significance) {
    result.settings.emplace_back("pvalue", text("none"));
    result.conclusion = Conclusion::kInconclusive;
    result.verdict = "No p-value was asked for, so there is no conclusion.";
    return;
  }
  const bool rejected = rejects(*result.significance);
  result.conclusion = rejected ? Conclusion::kChange : Conclusion::kNoChange;
  result.verdict = text("At the 5% level, ", rejected ? change : no_change, ".");
}

}  // namespace structbreak
