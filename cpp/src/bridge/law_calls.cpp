#include "bridge/calls.hpp"
#include "bridge/persistence_parts.hpp"
#include "bridge/records.hpp"
#include "structbreak/distributions.hpp"

namespace structbreak::bridge {
namespace {

/// Wrappers keep a law as its name and parameters; the cache makes asking again cheap.
Law named_law(const Arguments& arguments) {
  const auto name = arguments.required<std::string>("law");
  const auto df = [&] { return arguments.required<Index>("df"); };
  const auto trim = [&] { return arguments.required<double>("trim"); };
  const auto nobs = arguments.value_or<std::optional<Index>>("nobs", {});
  if (name == "chi_square") return distributions::chi_square(df());
  if (name == "sup_wald") return distributions::sup_wald(df(), trim(), nobs);
  if (name == "mean_wald") return distributions::mean_wald(df(), trim(), nobs);
  if (name == "exp_wald")
    return distributions::exp_wald(df(), trim(), nobs, arguments.simulation());
  if (name == "cusum") return distributions::cusum(trim());
  if (name == "cramer_von_mises") return distributions::cramer_von_mises(df());
  if (name == "qll") return distributions::qll(df(), arguments.required<double>("c_bar"));
  if (name == "self_normalized") return distributions::self_normalized(arguments.simulation());
  if (name == "fixed_b" || name == "fixed_b_at") {
    const auto b = arguments.required<double>("b");
    const auto kernel = arguments.required<Kernel>("kernel");
    if (name == "fixed_b_at") {
      return distributions::fixed_b_at(arguments.required<double>("fraction"), df(), b, kernel,
                                       arguments.simulation());
    }
    return distributions::fixed_b(arguments.required<Functional>("statistic"), df(), b, kernel,
                                  trim(), arguments.simulation());
  }
  if (name == "persistence_lm") {
    const bool known_date = arguments.find("fraction") != nullptr;
    return distributions::persistence_lm(read_persistence_law(arguments, known_date));
  }
  const auto breaks = [&] { return arguments.required<Index>("breaks"); };
  const auto max_breaks = [&] { return arguments.required<Index>("max_breaks"); };
  if (name == "sequential_f") return distributions::sequential_f(df(), breaks(), trim(), nobs);
  if (name == "sup_f") {
    return distributions::sup_f(df(), breaks(), trim(), nobs, arguments.simulation());
  }
  if (name == "ud_max") {
    return distributions::ud_max(df(), max_breaks(), trim(), nobs, arguments.simulation());
  }
  if (name == "wd_max") {
    return distributions::wd_max(df(), max_breaks(), trim(), arguments.required<double>("level"),
                                 nobs, arguments.simulation());
  }
  fail("There is no law named \"", name, "\".");
}

/// The law's p-values at `statistics` and critical values at `levels`.
Value call_law(const Arguments& arguments) {
  const Law law = named_law(arguments);
  auto pvalues = arguments.value_or<std::vector<double>>("statistics", {});
  for (double& value : pvalues) value = law->pvalue(value);
  auto critical_values = arguments.value_or<std::vector<double>>("levels", {});
  for (double& value : critical_values) value = law->critical_value(value);
  Record record;
  put(record, "pvalues", pvalues);
  put(record, "critical_values", critical_values);
  put(record, "tail", text(law->tail() == Tail::kUpper ? "upper" : "lower"));
  put(record, "replications", law->replications());
  return record;
}

/// Takes the fields of a result's `date_law`, and `confidence_level`.
Value call_date_interval(const Arguments& arguments) {
  const DateLaw law{arguments.required<Index>("break_index"), arguments.required<Index>("nobs"),
                    arguments.required<double>("scale"), arguments.required<double>("xi"),
                    arguments.required<double>("phi")};
  return to_value(confidence_interval(law, arguments.required<double>("confidence_level")));
}

}  // namespace

void add_law_calls(Calls& calls) {
  calls["law"] = call_law;
  calls["date_interval"] = call_date_interval;
}

}  // namespace structbreak::bridge
