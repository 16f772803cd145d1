// Wrappers keep a law as its name and parameters; the cache makes asking again cheap.
#include "bridge/shared_options.hpp"
#include "structbreak/distributions.hpp"

namespace structbreak::bridge {
namespace {

namespace laws = distributions;
using MakeLaw = std::function<Law()>;

/// The entry gives the law's p-values at `statistics` and its critical values at `levels`.
void add_law(Catalogue& entries, std::string_view name, MakeLaw (*read)(Arguments&)) {
  const auto prepare = [read](Arguments& arguments) -> Job {
    const MakeLaw make = read(arguments);
    auto pvalues = arguments.value_or<std::vector<double>>("statistics", {});
    auto critical_values = arguments.value_or<std::vector<double>>("levels", {});
    return [=]() mutable {
      const Law law = make();
      for (double& value : pvalues) value = law->pvalue(value);
      for (double& value : critical_values) value = law->critical_value(value);
      Record record;
      put(record, "pvalues", pvalues);
      put(record, "critical_values", critical_values);
      put(record, "tail", text(law->tail() == Tail::kUpper ? "upper" : "lower"));
      put(record, "replications", law->replications());
      return record;
    };
  };
  entries.push_back({name, prepare, Shape::kLaw});
}

/// The dates of a scan.
struct Scan {
  explicit Scan(Arguments& arguments)
      : trim(arguments.value_or("trim", 0.15)),
        nobs(arguments.value_or<std::optional<Index>>("nobs", {})) {}

  double trim;
  std::optional<Index> nobs;
};

void add_one_break_laws(Catalogue& entries) {
  add_law(entries, "sup_wald", [](Arguments& a) -> MakeLaw {
    const auto df = a.value_or<Index>("df", 1);
    return [df, scan = Scan(a)] { return laws::sup_wald(df, scan.trim, scan.nobs); };
  });
  add_law(entries, "mean_wald", [](Arguments& a) -> MakeLaw {
    const auto df = a.value_or<Index>("df", 1);
    return [df, scan = Scan(a)] { return laws::mean_wald(df, scan.trim, scan.nobs); };
  });
  add_law(entries, "exp_wald", [](Arguments& a) -> MakeLaw {
    const auto df = a.value_or<Index>("df", 1);
    const Scan scan(a);
    return [=, draws = a.simulation()] { return laws::exp_wald(df, scan.trim, scan.nobs, draws); };
  });
  add_law(entries, "fixed_b", [](Arguments& a) -> MakeLaw {
    const auto statistic = a.required<Functional>("statistic");
    const auto df = a.required<Index>("df");
    const auto b = a.required<double>("b");
    Kernel kernel = Kernel::kQs;
    a.read_except("kernel", kernel, {Kernel::kDaniell});
    const auto trim = a.value_or("trim", 0.2);
    return [=, draws = a.simulation()] {
      return laws::fixed_b(statistic, df, b, kernel, trim, draws);
    };
  });
  add_law(entries, "fixed_b_at", [](Arguments& a) -> MakeLaw {
    const auto fraction = a.required<double>("fraction");
    const auto df = a.required<Index>("df");
    const auto b = a.required<double>("b");
    Kernel kernel = Kernel::kQs;
    a.read_except("kernel", kernel, {Kernel::kDaniell});
    return [=, draws = a.simulation()] { return laws::fixed_b_at(fraction, df, b, kernel, draws); };
  });
  add_law(entries, "cusum", [](Arguments& a) -> MakeLaw {
    return [trim = a.value_or("trim", 0.0)] { return laws::cusum(trim); };
  });
  add_law(entries, "cramer_von_mises", [](Arguments& a) -> MakeLaw {
    const auto df = a.value_or<Index>("df", 1);
    const SampleSpan span = read_span(a).value_or(SampleSpan());
    return [=] { return laws::cramer_von_mises(df, span); };
  });
  add_law(entries, "qll", [](Arguments& a) -> MakeLaw {
    const auto df = a.value_or<Index>("df", 1);
    return [df, c_bar = a.value_or("c_bar", 10.0)] { return laws::qll(df, c_bar); };
  });
  add_law(entries, "self_normalized", [](Arguments& a) -> MakeLaw {
    return [draws = a.simulation()] { return laws::self_normalized(draws); };
  });
  add_law(entries, "persistence_lm", [](Arguments& a) -> MakeLaw {
    const auto fraction = a.value_or<std::optional<double>>("fraction", {});
    return [options = at_known_date(read_persistence_law(a), fraction)] {
      return laws::persistence_lm(options);
    };
  });
}

template <class Make>
MakeLaw several_breaks_law(Arguments& arguments, const char* count, Make make) {
  const auto df = arguments.required<Index>("df");
  const auto breaks = arguments.required<Index>(count);
  return [=, scan = Scan(arguments)] { return make(df, breaks, scan); };
}

void add_several_break_laws(Catalogue& entries) {
  add_law(entries, "sup_f", [](Arguments& a) {
    return several_breaks_law(a, "breaks", [draws = a.simulation()](Index df, Index k, Scan scan) {
      return laws::sup_f(df, k, scan.trim, scan.nobs, draws);
    });
  });
  add_law(entries, "ud_max", [](Arguments& a) {
    return several_breaks_law(a, "max_breaks",
                              [draws = a.simulation()](Index df, Index k, Scan scan) {
                                return laws::ud_max(df, k, scan.trim, scan.nobs, draws);
                              });
  });
  add_law(entries, "wd_max", [](Arguments& a) {
    const double level = a.value_or("level", 0.05);
    return several_breaks_law(a, "max_breaks",
                              [level, draws = a.simulation()](Index df, Index k, Scan scan) {
                                return laws::wd_max(df, k, scan.trim, level, scan.nobs, draws);
                              });
  });
  add_law(entries, "sequential_f", [](Arguments& a) {
    return several_breaks_law(a, "breaks", [](Index df, Index k, Scan scan) {
      return laws::sequential_f(df, k, scan.trim, scan.nobs);
    });
  });
}

/// Takes the fields of a result's `date_law`, and `confidence_level`.
Job prepare_date_interval(Arguments& arguments) {
  const DateLaw law{arguments.required<Index>("break_index"),
                    arguments.required<Index>("nobs"),
                    arguments.required<double>("scale"),
                    arguments.required<double>("xi"),
                    arguments.required<double>("phi"),
                    arguments.value_or("dates", std::vector<Index>()),
                    arguments.value_or("ratios", std::vector<double>()),
                    arguments.value_or("draws", std::vector<double>())};
  return [law, level = arguments.required<double>("confidence_level")] {
    return std::get<Record>(to_value(confidence_interval(law, level)));
  };
}

}  // namespace

void add_laws(Catalogue& entries) {
  add_one_break_laws(entries);
  add_several_break_laws(entries);
  entries.push_back({"date_interval", prepare_date_interval});
}

}  // namespace structbreak::bridge
