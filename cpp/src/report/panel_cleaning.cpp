#include "report/panel_cleaning.hpp"

#include <algorithm>
#include <cmath>

#include "inputs/panel_checks.hpp"
#include "numeric/limits.hpp"
#include "numeric/parallel.hpp"
#include "report/findings.hpp"

namespace structbreak {
namespace {

constexpr Index kUnitsPolled = 25;
constexpr std::size_t kOutliersNamed = 5;

Matrix copy_of(const PanelView& panel) {
  return Matrix::NullaryExpr(panel.periods, panel.units,
                             [&](Index t, Index unit) { return panel(t, unit); });
}

Examined checked_panel(const PanelView& y, const std::vector<PanelView>& x) {
  check_size(y.periods, y.units, static_cast<Index>(x.size()));
  require(y.periods > 0 && y.units > 0, "y is empty.");
  Examined data{copy_of(y), {}, {}, 0, 0};
  // Only the tests of slopes can do with missing cells.
  const auto check = [&](const Matrix& values, const std::string& name) {
    const Matrix filled = x.empty() ? values : Matrix(values.array().isNaN().select(0, values));
    checked_magnitude(filled, name);
  };
  check(data.y, "y");
  for (const PanelView& regressor : x) {
    const Regressor name{data.tested++};
    require(regressor.periods == y.periods && regressor.units == y.units, name,
            " must have the periods and units of y.");
    check(data.x.emplace_back(copy_of(regressor)), text(name));
    data.y = data.x.back().array().isNaN().select(data.x.back(), data.y);
    data.columns.push_back(name.column);
  }
  return data;
}

/// A unit's longest run of complete periods.
Regime complete_run(const Examined& data, Index unit) {
  Regime longest;
  for (Index start = 0, t = 0; t < data.y.rows(); ++t) {
    if (std::isnan(data.y(t, unit))) {
      start = t + 1;
    } else if (t + 1 - start > longest.end - longest.start) {
      longest.start = start;
      longest.end = t + 1;
    }
  }
  return longest;
}

std::optional<Reading> read_unit(const Examined& data, Index unit, bool alone,
                                 FindChangesOptions options) {
  const Regime run = complete_run(data, unit);
  const Vector y = data.y.col(unit).segment(run.start, run.end - run.start);
  Matrix x(y.size(), alone ? 0 : data.tested);
  for (Index j = 0; j < x.cols(); ++j) x.col(j) = data.x[j].col(unit).segment(run.start, y.size());
  if (x.rows() < kFewestToStudy + 2 * x.cols() || y.minCoeff() == y.maxCoeff()) return {};
  Vector& days = options.timeline.days;
  if (days.size() == data.y.rows()) days = Vector(days.segment(run.start, y.size()));
  return Account(y, study_series(y, x, options)).reading;
}

/// Lets some evenly spaced units vote on the form.
void poll_units(CleanPanel& panel, const FindChangesOptions& options) {
  const Examined& data = panel.data;
  const Index step = (data.y.cols() + kUnitsPolled - 1) / kUnitsPolled;
  Index polled = 0;
  Index in_logs = 0;
  Index trending = 0;
  for (Index unit = 0; unit < data.y.cols(); unit += step) {
    const auto reading = read_unit(data, unit, true, options);
    if (!reading) continue;
    ++polled;
    in_logs += reading->form.log ? 1 : 0;
    trending += reading->form.trend || reading->form.unit_root ? 1 : 0;
  }
  panel.trending = 2 * trending > polled;
  panel.log = options.log.value_or(2 * in_logs > polled && !(data.y.array() <= 0).any());
}

void note_cleaning(Inquiry& inquiry, const std::vector<std::vector<Index>>& outliers,
                   const std::vector<char>& seasonal) {
  std::vector<std::string> named;
  std::size_t count = 0;
  for (std::size_t unit = 0; unit < outliers.size(); ++unit) {
    for (const Index row : outliers[unit]) {
      if (++count <= kOutliersNamed)
        named.push_back(text(Unit{static_cast<Index>(unit)}, " at ", Observation{row}));
    }
  }
  if (count > 0) {
    inquiry.page.notes.push_back(
        text("The tests leave out ", counted(count, "outlier"),
             count > kOutliersNamed ? ", among them " : ": ", joined(named, " and "),
             ". Each was replaced by the value that its unit's other data suggest."));
  }
  if (const auto units = std::count(seasonal.begin(), seasonal.end(), 1); units > 0) {
    inquiry.page.notes.push_back(text("A season was taken out of ", counted(units, "unit"), "."));
  }
}

/// Steps in opposite directions cancel in the units' average, so the units are counted.
void find_shared_step(const std::vector<std::vector<Index>>& steps, CleanPanel& panel) {
  Vector counts = Vector::Zero(panel.data.y.rows() + 1);
  for (const std::vector<Index>& dates : steps) {
    for (const Index date : dates) counts[date] += 1;
  }
  Index date = 0;
  if (counts.maxCoeff(&date) == 0) return;
  const auto stepping = static_cast<Index>(counts.segment(date - 1, 3).sum());
  if (stepping < std::max<Index>(2, panel.data.y.cols() / 4)) return;
  panel.shared_step = date;
  panel.stepping = stepping;
}

}  // namespace

CleanPanel clean_panel(Inquiry& inquiry, const PanelView& y, const std::vector<PanelView>& x) {
  CleanPanel panel{checked_panel(y, x)};
  FindChangesOptions options = search_options(inquiry.options);
  if (!x.empty()) options.log = options.log.value_or(false);
  Index row = 0;
  Index column = 0;
  const double least = panel.data.y.array().isNaN().select(1, panel.data.y).minCoeff(&row, &column);
  require(least > 0 || !options.log.value_or(false), "log = true needs positive values, but y is ",
          least, " for ", Unit{column}, " at ", Observation{row}, ". Use log = false.");
  poll_units(panel, options);
  options.log = panel.log;
  options.level /= static_cast<double>(y.units);
  options.progress = {};
  std::vector<std::vector<Index>> outliers(y.units);
  std::vector<std::vector<Index>> steps(y.units);
  std::vector<char> seasonal(y.units, 0);
  Matrix cleaned = panel.log ? Matrix(panel.data.y.array().log()) : panel.data.y;
  parallel_for(y.units, inquiry.options.simulation, [&]() -> Task {
    return [&](Index unit) {
      const auto reading = read_unit(panel.data, unit, false, options);
      // Without its spikes, a unit that has nothing else would leave nothing to test.
      if (!reading || reading->exact) return;
      const Index start = complete_run(panel.data, unit).start;
      // A season cannot be taken out of only a part of the unit.
      const bool is_whole =
          reading->cleaned.size() == panel.data.y.col(unit).array().isFinite().count();
      if (!is_whole && !reading->form.periods.empty()) return;
      cleaned.col(unit).segment(start, reading->cleaned.size()) = reading->cleaned;
      seasonal[unit] = reading->form.periods.empty() ? 0 : 1;
      for (const Event& event : reading->events) {
        if (event.kind == EventKind::kOutlier) outliers[unit].push_back(start + event.index - 1);
        if (event.kind == EventKind::kLevel) steps[unit].push_back(start + event.index);
      }
    };
  });
  panel.data.y = std::move(cleaned);
  note_cleaning(inquiry, outliers, seasonal);
  find_shared_step(steps, panel);
  return panel;
}

}  // namespace structbreak
