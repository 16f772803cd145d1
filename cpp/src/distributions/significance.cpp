#include "distributions/significance.hpp"

#include <cmath>

#include "numeric/figures.hpp"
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

void record_bootstrap(Index replications, const Simulation& simulation, Result& result) {
  result.settings.emplace_back("pvalue", text("bootstrap"));
  result.settings.emplace_back("replications", replications);
  result.settings.emplace_back("seed", static_cast<Index>(simulation.seed));
}

bool rejects(const Significance& significance, double level) {
  return significance.pvalue <= level;
}

std::string level_words(double level) { return text("the ", percent(level), " level"); }

void conclude(TestResult& result, double level, const std::string& change,
              const std::string& no_change) {
  if (!result.significance) {
    result.settings.emplace_back("pvalue", text("none"));
    result.conclusion = Conclusion::kInconclusive;
    result.verdict = "No p-value was asked for, so there is no conclusion.";
    return;
  }
  result.settings.emplace_back("level", level);
  const bool rejected = rejects(*result.significance, level);
  result.conclusion = rejected ? Conclusion::kChange : Conclusion::kNoChange;
  result.verdict = text("At ", level_words(level), ", ", rejected ? change : no_change, ".");
  doubt_few_draws(result, *result.significance, level);
}

RootTestResult without_conclusion(const TestResult& test) {
  return {test,
          test.statistic,
          test.significance,
          test.null_hypothesis,
          test.alternative,
          test.verdict,
          {},
          {}};
}

void doubt_few_draws(TestResult& result, const Significance& significance, double level) {
  if (!significance.pvalue_is_bound || rejects(significance, level)) return;
  result.conclusion = Conclusion::kInconclusive;
  result.verdict = text("Inconclusive: no draw was as extreme, but there are too few to reach ",
                        level_words(level), ".");
  result.notes.push_back(text("Use replications = ", rounded(std::ceil(1 / level), 12),
                              " or more to test at ", level_words(level), "."));
}

std::string dates_in_words(const std::vector<Index>& breaks) {
  std::vector<std::string> dates;
  dates.reserve(breaks.size());
  for (const Index index : breaks) dates.push_back(text(Observation{index - 1}));
  return joined(dates, " and ");
}

void doubt_blind_test(TestResult& result, double level, const std::vector<Index>& breaks) {
  if (result.conclusion != Conclusion::kNoChange || breaks.empty()) return;
  result.conclusion = Conclusion::kInconclusive;
  result.verdict =
      text("Inconclusive: the test does not reject at ", level_words(level), ", but the data show ",
           breaks.size() > 1 ? "breaks" : "a break", " that it can miss.");
  result.notes.push_back(text("A fit that breaks after ", dates_in_words(breaks),
                              " is far better than a stable one. This test can take large breaks, "
                              "or several, for noise. multiple_breaks tests for them."));
}

void note_long_memory(TestResult& result) {
  if (result.conclusion != Conclusion::kChange) return;
  result.notes.emplace_back(
      "The evidence is not strong: a stable series with slow swings could look much the same, and "
      "on such series this test raises more false alarms than its level.");
}

void note_trimming_limit(TestResult& result, Index break_index, const Candidates& dates) {
  const bool on_limit = break_index == dates.first || break_index == dates.last;
  if (result.conclusion != Conclusion::kChange || !on_limit || dates.first == 1) return;
  result.notes.emplace_back(
      "The date lies on the trimming limit, so the break may be nearer the end of the sample. Try "
      "a smaller trim.");
}

}  // namespace structbreak
