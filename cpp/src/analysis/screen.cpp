#include "analysis/screen.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <exception>
#include <mutex>
#include <numeric>
#include <thread>

#include "distributions/significance.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "resampling/bootstrap.hpp"

namespace structbreak {
namespace {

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

/// Fills the rows of one column after another, for one thread.
class ColumnTester {
 public:
  ColumnTester(const ScreenTest& test, const Simulation& simulation)
      : missing_(test.missing), test_(test.make(simulation)) {}

  /// Fills the column's row, or returns its error.
  std::optional<std::string> run(const PanelView& y, Index column, ScreenRows& rows) {
    values_.clear();
    kept_.clear();
    for (Index t = 0; t < y.periods; ++t) {
      if (missing_ == Missing::kDrop && std::isnan(y(t, column))) continue;
      values_.push_back(y(t, column));
      kept_.push_back(t);
    }
    try {
      store(test_(Eigen::Map<const Vector>(values_.data(), static_cast<Index>(values_.size()))),
            column, rows);
      return std::nullopt;
    } catch (const InputError& error) {
      return with_input_rows(error.what(), kept_);
    }
  }

 private:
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

  Missing missing_;
  ColumnTest test_;
  std::vector<double> values_;
  std::vector<Index> kept_;
};

void screen_columns(const PanelView& y, const std::vector<Index>& columns, const ScreenTest& test,
                    ScreenRows& rows) {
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

/// One message for every column points at an option or at the length, not at a column.
void raise_common_error(const ScreenRows& rows) {
  if (rows.errors.empty() || static_cast<Index>(rows.errors.size()) < rows.pvalue.size()) return;
  const std::string& first = rows.errors.begin()->second;
  const auto same = [&](const auto& error) { return error.second == first; };
  require(!std::all_of(rows.errors.begin(), rows.errors.end(), same), first);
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

ScreenRows screen_once(const PanelView& y, const ScreenTest& test) {
  check_length(y.periods, "Each column");
  std::vector<Index> columns(y.units);
  std::iota(columns.begin(), columns.end(), 0);
  ScreenRows rows(y.units);
  screen_columns(y, columns, test, rows);
  return rows;
}

ScreenRound weigh_round(const VectorView& pvalues, const VectorView& draws,
                        const VectorView& conclusions, Adjustment adjustment, double level,
                        std::optional<Index> last, bool fixed) {
  constexpr double kMostDraws = 1e7;
  ScreenRound round{adjusted_pvalues(pvalues, adjustment), conclusions, {}, 0};
  // With these draws, a lone column can reach half the threshold of either adjustment.
  const auto tests = static_cast<double>((pvalues.array() == pvalues.array()).count());
  const double enough = std::min(std::round(2 / level * tests), kMostDraws) - 1;
  double most = 0;
  for (Index i = 0; i < pvalues.size(); ++i) {
    if (std::isnan(pvalues[i]) || rejects({round.adjusted[i]}, level)) continue;
    if (conclusions[i] == static_cast<int>(Conclusion::kChange) && rejects({pvalues[i]}, level)) {
      round.conclusion[i] = static_cast<int>(Conclusion::kNoChange);
    }
    const bool coarse = pvalues[i] * (draws[i] + 1) < kEnoughExceedances + 0.5;
    if (fixed || adjustment == Adjustment::kNone || !coarse || draws[i] >= enough) continue;
    round.pending.push_back(i);
    most = std::max(most, draws[i]);
  }
  // Every round raises the count, so the rounds end even if a test makes fewer draws than asked.
  most = std::max(most, static_cast<double>(last.value_or(0)));
  round.replications = static_cast<Index>(std::min(10 * (most + 1) - 1, enough));
  if (last && round.replications <= *last) round.pending.clear();
  return round;
}

ScreenRows screen(const PanelView& y, ScreenTest test, Adjustment adjustment) {
  std::optional<Index>& replications = test.simulation.replications;
  const bool fixed = replications.has_value();
  ScreenRows rows = screen_once(y, test);
  raise_common_error(rows);
  while (true) {
    ScreenRound round = weigh_round(rows.pvalue, rows.draws, rows.conclusion, adjustment,
                                    test.level, replications, fixed);
    if (round.pending.empty()) {
      rows.conclusion = std::move(round.conclusion);
      rows.adjusted_pvalue = std::move(round.adjusted);
      return rows;
    }
    replications = round.replications;
    screen_columns(y, round.pending, test, rows);
  }
}

}  // namespace structbreak
