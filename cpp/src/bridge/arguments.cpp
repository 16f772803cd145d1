#include "bridge/arguments.hpp"

#include <algorithm>

#include "numeric/limits.hpp"

namespace structbreak::bridge {
namespace {

const Record kNoArguments;
const Caller kNoCaller;

}  // namespace

Arguments::Arguments(std::vector<Parameter>& listing)
    : given_(kNoArguments), caller_(kNoCaller), listing_(&listing) {}

const Value* Arguments::take(std::string_view name, Kind kind) {
  declared_.push_back(name);
  if (listing_ != nullptr) listing_->push_back({name, kind, false, {}, {}});
  return given_.find(name);
}

void Arguments::insist(std::string_view name) {
  if (listing_ == nullptr) return require(given_.has(name), name, " is required.");
  listing_->back().required = true;
  listing_->back().fallback = Value();
}

Eigen::Map<const Vector> Arguments::series(std::string_view name) {
  take(name, Kind::kSeries);
  insist(name);
  if (listing_ != nullptr) return {nullptr, 0};
  const auto array = given_.get<Array>(name);
  require(array.shape.size() == 1, name, " must be one series, but it has ", array.shape.size(),
          " dimensions.");
  const Index length = array.shape[0];
  if (array.strides[0] == 1) return {array.data, length};
  check_length(length, name);
  return {copies_.emplace_back(given_.get<Vector>(name)).data(), length};
}

PanelView Arguments::panel(std::string_view name) {
  take(name, Kind::kPanel);
  insist(name);
  return listing_ != nullptr ? PanelView(nullptr, 0, 0, 0, 0)
                             : panel_of(given_.get<Array>(name), name);
}

std::vector<PanelView> Arguments::panels(std::string_view name) {
  take(name, Kind::kPanels);
  std::vector<PanelView> views;
  for (const Array& array : given_.value_or(name, std::vector<Array>())) {
    views.push_back(panel_of(array, name));
  }
  return views;
}

Fields Arguments::fields(std::string_view name) {
  take(name);
  return given_.part(name);
}

Simulation Arguments::simulation() {
  const auto replications = value_or<std::optional<Index>>("replications", {});
  Simulation simulation = seed_and_threads();
  simulation.replications = replications;
  return simulation;
}

Simulation Arguments::seed_and_threads() {
  Simulation simulation;
  const auto seed = value_or<Index>("seed", 0);
  require(seed >= 0, "seed = ", seed, " must not be negative.");
  simulation.seed = seed;
  read("threads", simulation.threads);
  simulation.progress = caller_.progress;
  return simulation;
}

void Arguments::refuse_undeclared(std::string_view function) const {
  for (const auto& [name, value] : given_.record()) {
    if (std::find(declared_.begin(), declared_.end(), name) != declared_.end()) continue;
    fail(function, " has no option ", literal(name), ". It has ",
         joined({declared_.begin(), declared_.end()}), ".");
  }
}

}  // namespace structbreak::bridge
