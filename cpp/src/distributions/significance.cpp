#include "distributions/significance.hpp"

#include "numeric/messages.hpp"

namespace structbreak {

double summarize(Functional functional, const VectorView& path) {
  if (functional == Functional::kSup) return path.maxCoeff();
  if (functional == Functional::kMean) return path.mean();
  return log_average_exp(path.data(), path.size(), 0.5);
}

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

void note_trimming_limit(TestResult& result, Index break_index, const Candidates& dates) {
  const bool on_limit = break_index == dates.first || break_index == dates.last;
  if (result.conclusion != Conclusion::kChange || !on_limit || dates.first == 1) return;
  result.notes.emplace_back(
      "The date lies on the trimming limit, so the break may be nearer the end of the sample. Try "
      "a smaller trim.");
}

}  // namespace structbreak
