#include "bridge/screen_rows.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <exception>
#include <limits>
#include <mutex>
#include <thread>

#include "bridge/series_parts.hpp"
#include "numeric/parallel.hpp"
#include "series/shift_batch.hpp"

namespace structbreak::bridge {
namespace {

constexpr double kAbsent = std::numeric_limits<double>::quiet_NaN();

struct ScreenRow {
  double statistic = kAbsent;
  double pvalue = kAbsent;
  double draws = kAbsent;
  std::optional<Index> break_index;
  double change = kAbsent;
  std::optional<Conclusion> conclusion;
};

/// The mean, or the autoregressive root, of each regime of a result.
std::vector<double> regime_levels(const Arguments& result, const Progress& none) {
  std::vector<double> levels;
  for (const Record& regime : result.value_or<std::vector<Record>>("regimes", {})) {
    const Arguments fields(regime, none);
    const bool fitted = fields.find("coefficients") != nullptr;
    levels.push_back(fitted ? fields.series("coefficients")[0] : fields.value_or("root", kAbsent));
  }
  return levels;
}

/// Of several breaks, the row shows the largest.
ScreenRow row_of(const Record& record) {
  const Progress none;
  const Arguments result(record, none);
  ScreenRow row;
  result.read("statistic", row.statistic);
  result.read("pvalue", row.pvalue);
  result.read("conclusion", row.conclusion);
  result.read("break_index", row.break_index);
  Arguments(result.required<Record>("settings"), none).read("replications", row.draws);
  const auto breaks = result.value_or<std::vector<Index>>("break_indices", {});
  const std::vector<double> levels = regime_levels(result, none);
  for (std::size_t i = 1; i < levels.size(); ++i) {
    const double change = levels[i] - levels[i - 1];
    if (std::abs(change) <= std::abs(row.change)) continue;
    row.change = change;
    if (!breaks.empty()) row.break_index = breaks[i - 1];
  }
  return row;
}

ScreenRow row_of(const ShiftSummary& summary) {
  return {summary.statistic,
          summary.pvalue.value_or(kAbsent),
          summary.draws > 0 ? static_cast<double>(summary.draws) : kAbsent,
          summary.break_index,
          summary.shift,
          summary.conclusion};
}

/// Turns the marks of a message about the kept observations into marks of the input's rows.
std::string with_input_rows(std::string message, const std::vector<Index>& kept) {
  constexpr std::string_view kMark = "[observation ";
  for (auto at = message.find(kMark); at != std::string::npos; at = message.find(kMark, at + 1)) {
    const auto end = message.find_first_not_of("0123456789", at + kMark.size());
    const std::size_t digits = end - at - kMark.size();
    if (end == std::string::npos || digits == 0 || digits > 15) continue;
    const auto position = std::stoull(message.substr(at + kMark.size(), digits));
    if (position < 1 || position > kept.size()) continue;
    message.replace(at, end + 1 - at, text(Observation{kept[position - 1]}));
  }
  return message;
}

/// Tests one column after another, for one thread.
class ColumnTester {
 public:
  ColumnTester(const ScreenTest& test, const Simulation& simulation)
      : test_(test), progress_(simulation.progress) {
    // The first entry of a name wins, so these come before the user's options.
    arguments_.emplace_back("y", Value());
    arguments_.emplace_back("seed", static_cast<Index>(simulation.seed));
    if (simulation.threads) arguments_.emplace_back("threads", *simulation.threads);
    if (simulation.replications) arguments_.emplace_back("replications", *simulation.replications);
    arguments_.insert(arguments_.end(), test.options.begin(), test.options.end());
    if (test.name != "mean_shift") return;
    const MeanShiftOptions options = read_mean_shift_options({arguments_, progress_});
    if (options.variance != ShiftVariance::kFixedB) batch_.emplace(options, test.level);
  }

  /// Fills the column's row, or returns its error.
  std::optional<std::string> run(const PanelView& y, Index column, ScreenRows& rows) {
    values_.clear();
    kept_.clear();
    for (Index t = 0; t < y.periods; ++t) {
      if (test_.drop_missing && std::isnan(y(t, column))) continue;
      values_.push_back(y(t, column));
      kept_.push_back(t);
    }
    try {
      store(test_values(), column, rows);
      return std::nullopt;
    } catch (const InputError& error) {
      return with_input_rows(error.what(), kept_);
    }
  }

 private:
  ScreenRow test_values() {
    const auto nobs = static_cast<Index>(values_.size());
    if (batch_) return row_of(batch_->run(Eigen::Map<const Vector>(values_.data(), nobs)));
    arguments_[0].second = Array{values_.data(), {nobs}, {1}, {}};
    return row_of(std::get<Record>(call(test_.name, arguments_, progress_)));
  }

  void store(const ScreenRow& row, Index column, ScreenRows& rows) const {
    rows.statistic[column] = row.statistic;
    rows.pvalue[column] = row.pvalue;
    rows.draws[column] = row.draws;
    rows.change[column] = row.change;
    rows.nobs[column] = static_cast<double>(values_.size());
    if (row.conclusion) rows.conclusion[column] = static_cast<int>(*row.conclusion);
    if (!row.break_index) return;
    rows.break_index[column] = static_cast<double>(*row.break_index);
    rows.break_row[column] = static_cast<double>(kept_[*row.break_index - 1]);
  }

  const ScreenTest& test_;
  Progress progress_;
  Record arguments_;
  std::optional<ShiftBatch> batch_;
  std::vector<double> values_;
  std::vector<Index> kept_;
};

void check_screenable(const std::string& name) {
  constexpr std::array<std::string_view, 6> kTests{"mean_shift",         "regression_break",
                                                   "multiple_breaks",    "fluctuation",
                                                   "persistence_change", "adf_gls"};
  std::string listed;
  for (const auto test : kTests) listed += text(listed.empty() ? "" : ", ", test);
  require(std::count(kTests.begin(), kTests.end(), name) > 0, name,
          " is not a test of one series. Use one of ", listed, ".");
}

}  // namespace

ScreenRows::ScreenRows(Index columns)
    : statistic(Vector::Constant(columns, kAbsent)),
      pvalue(statistic),
      draws(statistic),
      break_index(statistic),
      break_row(statistic),
      change(statistic),
      nobs(statistic),
      conclusion(statistic) {}

void screen_columns(const PanelView& y, const std::vector<Index>& columns, const ScreenTest& test,
                    ScreenRows& rows) {
  check_screenable(test.name);
  check_simulation(test.simulation);
  if (columns.empty()) return;
  std::mutex errors_lock;
  const auto run = [&](ColumnTester& tester, Index column) {
    auto error = tester.run(y, column, rows);
    if (!error) return;
    const std::lock_guard<std::mutex> lock(errors_lock);
    rows.errors[column] = std::move(*error);
  };
  // The first column has all the threads, to simulate a law that the others then find in the cache.
  ColumnTester first(test, test.simulation);
  run(first, columns[0]);

  // A column can take long, so its own loops pass on the progress of the whole, or a stop.
  const auto count = static_cast<Index>(columns.size()) - 1;
  std::atomic<Index> done{0};
  std::atomic<bool> stopped{false};
  std::exception_ptr interruption;
  Simulation outer = test.simulation;
  outer.progress = [&, caller = std::this_thread::get_id()](Index /*done*/, Index /*total*/) {
    if (std::this_thread::get_id() != caller || !test.simulation.progress) return !stopped;
    try {
      stopped = stopped || !test.simulation.progress(done, count);
    } catch (...) {
      stopped = true;
      interruption = std::current_exception();
    }
    return !stopped;
  };
  Simulation inner = outer;
  inner.threads = 1;
  try {
    parallel_for(count, outer, [&]() -> Task {
      return [&, tester = std::make_shared<ColumnTester>(test, inner)](Index item) {
        run(*tester, columns[item + 1]);
        ++done;
      };
    });
  } catch (const Cancelled&) {
    // Whichever thread stopped first, the caller gets its own exception back.
    if (interruption) std::rethrow_exception(interruption);
    throw;
  }
}

}  // namespace structbreak::bridge
