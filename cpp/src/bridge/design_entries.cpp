// Without `draws`, a design checks its parameters and lists the random numbers that it `needs`.
// Given those, one after another, it returns the data.
#include "analysis/designs.hpp"
#include "analysis/rates.hpp"
#include "bridge/catalogue.hpp"

namespace structbreak::bridge {
namespace {

void read_length(Arguments& arguments, designs::Length& length) {
  length.nobs = arguments.required<Index>("nobs");
  arguments.read("fraction", length.fraction);
}

std::array<double, 2> one_or_two(Arguments& arguments, const char* name) {
  const auto given = arguments.value_or(name, std::vector<double>{0});
  require(given.size() == 1 || given.size() == 2, name, " must be one number or two, not ",
          given.size(), ".");
  return {given.front(), given.back()};
}

void read_design(Arguments& arguments, designs::MeanShift& design) {
  read_length(arguments, design);
  arguments.read("ar", design.ar);
  arguments.read("ma", design.ma);
  arguments.read("shift", design.shift);
  arguments.read("innovations", design.innovations);
}

void read_design(Arguments& arguments, designs::Regression& design) {
  read_length(arguments, design);
  arguments.read("dgp", design.dgp);
  design.change = one_or_two(arguments, "change");
}

void read_design(Arguments& arguments, designs::Persistence& design) {
  read_length(arguments, design);
  arguments.read("before", design.before);
  arguments.read("after", design.after);
  arguments.read("short_run", design.short_run);
  arguments.read("start", design.start);
}

void read_design(Arguments& arguments, designs::PanelConstancy& design) {
  design.nobs = arguments.required<Index>("nobs");
  design.units = arguments.required<Index>("units");
  arguments.read("dgp", design.dgp);
  arguments.read("c", design.c);
  arguments.read("correlation", design.correlation);
}

void read_design(Arguments& arguments, designs::TrendBreak& design) {
  read_length(arguments, design);
  design.units = arguments.required<Index>("units");
  arguments.read_except("model", design.model, {TrendModel::kLevel});
  design.roots = one_or_two(arguments, "roots");
  arguments.read("factor_root", design.factor_root);
  arguments.read("scale", design.scale);
}

template <class Parameters>
Job prepare_design(Arguments& arguments) {
  Parameters design;
  read_design(arguments, design);
  return [design, draws = arguments.value_or<std::optional<Vector>>("draws", {})] {
    List needs;
    Index used = 0;
    designs::Data data = designs::draw(design, [&](designs::Draw kind, Index count) -> Vector {
      if (!draws) {
        needs.emplace_back(Record{{"kind", name_of(kind)}, {"count", count}});
        return Vector::Zero(count);
      }
      require(used + count <= draws->size(), "The design needs more draws.");
      return draws->segment(std::exchange(used, used + count), count);
    });
    if (!draws) return Record{{"needs", std::move(needs)}};
    Record record;
    put(record, "y", std::move(data.y));
    if (data.x.size() > 0) put(record, "x", std::move(data.x));
    return record;
  };
}

Job prepare_rates(Arguments& arguments) {
  const auto pvalues = arguments.required<std::vector<double>>("pvalues");
  const auto scores = arguments.value_or("scores", pvalues);
  const auto null = arguments.value_or<std::optional<std::vector<double>>>("null", {});
  return [=, level = arguments.required<double>("level")] {
    const RejectionRate found = rate_of(pvalues, level);
    return Record{
        {"rate", found.rate},
        {"standard_error", found.standard_error},
        {"size_adjusted_rate", null ? Value(size_adjusted_rate(scores, *null, level)) : Value()}};
  };
}

}  // namespace

void add_designs(Catalogue& entries) {
  entries.push_back({"design_mean_shift", prepare_design<designs::MeanShift>});
  entries.push_back({"design_regression", prepare_design<designs::Regression>});
  entries.push_back({"design_persistence", prepare_design<designs::Persistence>});
  entries.push_back({"design_panel_constancy", prepare_design<designs::PanelConstancy>});
  entries.push_back({"design_trend_break", prepare_design<designs::TrendBreak>});
  entries.push_back({"rates", prepare_rates});
}

}  // namespace structbreak::bridge
