#pragma once
// The methods that a report has run, and the page that it is writing.
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "structbreak/report.hpp"

namespace structbreak {

/// The share of the level that each test gets. They overlap, and the search for events is strict.
inline constexpr double kTestShare = 0.5;

class Inquiry {
 public:
  Inquiry(Index nobs, const ReportOptions& given);

  /// The method's result, or nothing if it cannot use `data`. It replaces any of the same name.
  template <class Method>
  std::optional<std::invoke_result_t<Method>> run(const std::string& name, const std::string& title,
                                                  const Examined& data, Method method) {
    forget(name);
    try {
      auto result = method();
      page.results.push_back({name, title, result, data});
      return result;
    } catch (const InputError& error) {
      refusals_.push_back(
          {name, title, in_callers_terms(without_advice(error.what()), data), error.position()});
      return {};
    }
  }

  /// Takes a method off the page. It stays among the results.
  void set_aside(const std::string& name);

  /// @throws InputError, the first refusal, if no method has run.
  void require_a_result() const;
  [[nodiscard]] std::string refusal(const std::string& name) const;

  /// Options with the report's level, seed and threads.
  template <class Options>
  [[nodiscard]] Options options_for(std::optional<Index> replications = {}) const {
    Options made;
    made.level = options.level;
    made.simulation = options.simulation;
    made.simulation.replications = replications;
    return made;
  }

  /// Whether a test rejects at its share of the level.
  template <class Test>
  [[nodiscard]] bool convinces(const std::optional<Test>& test) const {
    return test && test->significance && test->significance->pvalue <= kTestShare * options.level;
  }

  /// Adds the notes on what could not run.
  ReportResult finish();

  /// Recounts the marks of a sentence about `data` in the caller's rows and regressors.
  static std::string in_callers_terms(const std::string& sentence, const Examined& data);

  const ReportOptions& options;
  ReportResult page;

 private:
  struct Refusal {
    std::string name;
    std::string title;
    std::string reason;
    Position position;
  };
  /// A method's advice names options that the report does not have.
  static std::string without_advice(const std::string& reason) {
    return reason.substr(0, reason.find(" Use "));
  }
  void forget(const std::string& name);

  std::vector<Refusal> refusals_;
};

/// "p = 0.02" or "p < 0.001".
std::string cite(const std::optional<Significance>& significance);

}  // namespace structbreak
