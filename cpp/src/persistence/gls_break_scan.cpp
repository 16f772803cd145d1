// For each set of dates, the trend Z b is fitted to the quasi-differences, and the statistic is the
// ADF t ratio of x = u - Z b, where u is y less its OLS line. That needs only the lag sums of x:
//   c_j(x) = c_j(u) - b' (sum z_t u_(t-j) + sum z_(t-j) u_t) + b' (sum z_t z_(t-j)') b.
// Every column is a step or a ramp, and so is its lag. Products of two columns are therefore closed
// sums, and products with u are sums from the end. No set of dates costs O(T).
#include "persistence/gls_break_scan.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <type_traits>

#include "fitting/adf_sums.hpp"
#include "numeric/constants.hpp"
#include "numeric/progress_meter.hpp"

namespace structbreak {
namespace {

constexpr Index kMostTrendColumns = 6;

/// After `start` observations: an impulse (0), a step (1) or a ramp (2).
struct TrendColumn {
  Index degree;
  Index start;

  [[nodiscard]] double at(Index row) const {
    if (row < start) return 0;
    return degree == 2 ? static_cast<double>(row - start + 1) : degree == 1 || row == start ? 1 : 0;
  }
};

double column_product(TrendColumn late, TrendColumn early, Index nobs) {
  if (late.start < early.start) std::swap(late, early);
  if (late.start >= nobs) return 0;
  if (late.degree == 0 || early.degree == 0) return early.at(late.start);
  const auto rows = static_cast<double>(nobs - late.start);
  const double ramp = rows * (rows + 1) / 2;
  const double own = late.degree == 2 ? ramp : rows;
  if (early.degree == 1) return own;
  return static_cast<double>(late.start - early.start) * own +
         (late.degree == 2 ? ramp * (2 * rows + 1) / 3 : ramp);
}

double gls_root(const RootDesign& design) {
  constexpr std::array kAlternatives{13.5, 17.6, 21.5};
  return 1 - kAlternatives[design.shape.has_turns() ? design.breaks : 0] /
                 static_cast<double>(design.shape.nobs);
}

/// What depends on the dates alone.
struct DateTable {
  explicit DateTable(const RootDesign& design)
      : shape(design.shape), root(gls_root(design)), reach(design.lags + 2) {}

  void set(const Dates& dates) {
    columns = {{1, 0}, {2, 0}};
    for (const Index date : dates) {
      if (shape.has_steps()) columns.push_back({1, date});
      if (shape.has_turns()) columns.push_back({2, date});
    }
    const auto size = static_cast<Index>(columns.size());
    lagged.clear();
    ends.clear();
    for (Index a = 0; a < size; ++a) {
      for (Index b = 0; b <= a; ++b) factors[a * size + b] = quasi_product(columns[a], columns[b]);
    }
    factor_in_lanes(factors.data(), size, reciprocals.data());
    for (Index j = 0; j < reach; ++j) {
      for (Index a = 0; a < size; ++a) {
        for (Index b = 0; b <= a; ++b) {
          lagged.push_back(lag_product(a, b, j) + (a == b ? 0 : lag_product(b, a, j)));
        }
        ends.push_back(columns[a].at(j));
        ends.push_back(columns[a].at(shape.nobs - 1 - j));
      }
    }
  }

  [[nodiscard]] double lag_product(Index a, Index b, Index lag) const {
    return column_product(columns[a], {columns[b].degree, columns[b].start + lag}, shape.nobs);
  }

  /// A quasi-difference is (1 - root) times the column, plus root times its difference.
  [[nodiscard]] double quasi_product(TrendColumn a, TrendColumn b) const {
    double sum = 0;
    for (const Index i : {0, 1}) {
      for (const Index j : {0, 1}) {
        sum += (i == 0 ? 1 - root : root) * (j == 0 ? 1 - root : root) *
               column_product({a.degree - i, a.start}, {b.degree - j, b.start}, shape.nobs);
      }
    }
    return sum;
  }

  TrendShape shape;
  double root;
  Index reach;
  std::vector<TrendColumn> columns;
  std::array<double, kMostTrendColumns * kMostTrendColumns> factors{};
  std::array<double, kMostTrendColumns> reciprocals{};
  std::vector<double> lagged;  ///< By lag and pair of columns.
  std::vector<double> ends;    ///< By distance from the ends and column: the head's, the tail's.
};

/// Products of a series with the steps and the ramps that start after -`reach`..T+`reach` rows.
template <class V>
class EndSums {
 public:
  EndSums(const std::vector<V>& series, Index reach)
      : reach_(reach), sums_(2 * (series.size() + 2 * reach + 1), V(0.0)) {
    for (Index start = static_cast<Index>(series.size()) - 1; start >= -reach; --start) {
      V* own = &sums_[2 * (start + reach)];
      own[0] = start < 0 ? own[2] : own[2] + series[start];
      own[1] = own[3] + own[0];
    }
  }

  STRUCTBREAK_INLINE const V& with(Index degree, Index start) const {
    return sums_[2 * (start + reach_) + degree - 1];
  }

 private:
  Index reach_;
  std::vector<V> sums_;
};

/// What depends on the series alone: one in each lane.
template <class V>
struct GlsSeries {
  GlsSeries(const RootDesign& design, const Matrix& series, Index first)
      : u(detrended(series, first)),
        sums(u, design.lags + 2),
        weighted(quasi_weighted(u, gls_root(design)), 0),
        products(design.lags + 2, V(0.0)) {
    for (Index lane = 0; lane < kWidth<V>; ++lane) {
      lane_of(lags, lane) = static_cast<double>(lags_of_series(design, series.col(first + lane)));
    }
    vectorized([&, x = u.data(), nobs = series.rows()]() STRUCTBREAK_INLINE_LAMBDA {
      for (Index j = 0; j < design.lags + 2; ++j) {
        V sum = 0.0;
        for (Index t = j; t < nobs; ++t) sum += x[t] * x[t - j];
        products[j] = sum;
      }
    });
  }

  static std::vector<V> detrended(const Matrix& series, Index first) {
    const Vector time = Vector::LinSpaced(series.rows(), -1, 1).normalized();
    std::vector<V> values(series.rows());
    for (Index lane = 0; lane < kWidth<V>; ++lane) {
      const auto y = series.col(first + lane);
      const double mean = y.mean();
      const double slope = dot(time.data(), y.data(), y.size());
      for (Index t = 0; t < y.size(); ++t) lane_of(values[t], lane) = y[t] - mean - slope * time[t];
    }
    return values;
  }

  /// Its product with a column is that of their two quasi-differences.
  static std::vector<V> quasi_weighted(std::vector<V> values, double root) {
    for (std::size_t t = values.size() - 1; t > 0; --t) values[t] -= root * values[t - 1];
    for (std::size_t t = 1; t < values.size(); ++t) values[t - 1] -= root * values[t];
    return values;
  }

  std::vector<V> u;
  EndSums<V> sums;
  EndSums<V> weighted;
  std::vector<V> products;
  V lags = 0.0;
};

template <class V>
class GlsEvaluator {
 public:
  explicit GlsEvaluator(const RootDesign& design)
      : design_(design), adf_(design.shape.nobs, design.lags), ssr_(design.lags + 1) {}

  /// Leaves the statistic in `ratio`, and its lags in `lags`.
  void run(const DateTable& table, const GlsSeries<V>& series) {
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA { expand(table, series); });
    if constexpr (std::is_same_v<V, double>) {
      if (adf_.products[0] < kCancelledShare * series.products[0]) take_directly(table, series);
    }
    lags = series.lags;
    if (design_.each_date) choose_lags();
    for (Index lane = 0; lane < kWidth<V>; ++lane) {
      const double order = lane_of(lags, lane);
      if (std::find(&lane_of(lags, 0), &lane_of(lags, lane), order) != &lane_of(lags, lane))
        continue;
      vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
        ratio = select(lags == V(order), adf_.t_ratio(static_cast<Index>(order)), ratio);
      });
    }
  }

  V ratio = 0.0;
  V lags = 0.0;

 private:
  STRUCTBREAK_INLINE void expand(const DateTable& table, const GlsSeries<V>& series) {
    const Index nobs = table.shape.nobs;
    const auto size = static_cast<Index>(table.columns.size());
    const TrendColumn* columns = table.columns.data();
    for (Index a = 0; a < size; ++a)
      trend_[a] = series.weighted.with(columns[a].degree, columns[a].start);
    solve_in_lanes(table.factors.data(), table.reciprocals.data(), size, trend_.data());
    const double* lagged = table.lagged.data();
    const double* ends = table.ends.data();
    for (Index j = 0; j < table.reach; ++j) {
      V sum = series.products[j];
      V head = series.u[j];
      V tail = series.u[nobs - 1 - j];
      for (Index a = 0; a < size; ++a) {
        const auto [degree, start] = columns[a];
        // A column that is led runs past the end of the sample, by the last j rows.
        V own = series.sums.with(degree, nobs - j) - series.sums.with(degree, start - j) -
                series.sums.with(degree, start + j);
        if (degree == 2) own += series.sums.with(1, nobs - j) * static_cast<double>(nobs - start);
        for (Index b = 0; b <= a; ++b) own += trend_[b] * *lagged++;
        sum += trend_[a] * own;
        head -= trend_[a] * *ends++;
        tail -= trend_[a] * *ends++;
      }
      adf_.products[j] = sum;
      adf_.head[j] = head;
      adf_.tail[j] = tail;
    }
  }

  void take_directly(const DateTable& table, const GlsSeries<double>& series) {
    Vector x = Eigen::Map<const Vector>(series.u.data(), table.shape.nobs);
    for (std::size_t a = 0; a < table.columns.size(); ++a) {
      for (Index t = 0; t < x.size(); ++t) x[t] -= lane_of(trend_[a], 0) * table.columns[a].at(t);
    }
    if (x.squaredNorm() < 1e-22 * series.products[0]) x.setZero();
    adf_.take(x);
  }

  void choose_lags() {
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA { adf_.nested_ssr(design_.lags, ssr_.data()); });
    for (Index lane = 0; lane < kWidth<V>; ++lane) {
      lane_of(lags, lane) = static_cast<double>(chosen_lags(
          design_, &lane_of(ssr_[0], lane), kWidth<V>, adf_.nobs - design_.lags - 1, 1));
    }
  }

  const RootDesign& design_;
  AdfSums<V> adf_;
  std::vector<V> ssr_;
  std::array<V, kMostTrendColumns> trend_{};
};

template <class Visit>
void visit_date_sets(const RootDesign& design, const Simulation& simulation, const Visit& visit) {
  const Index shortest = design.shape.min_size;
  const Index last = design.shape.nobs - shortest;
  DateTable table(design);
  Dates dates(design.breaks);
  const auto take = [&] {
    table.set(dates);
    visit(dates, table);
  };
  if (design.breaks == 0) return take();
  ProgressMeter meter(simulation, last - shortest + 1);
  for (dates[0] = shortest; dates[0] <= last; ++dates[0], meter.advance(1)) {
    if (design.breaks == 1) {
      take();
      continue;
    }
    for (dates[1] = dates[0] + shortest; dates[1] <= last; ++dates[1]) take();
  }
  meter.finish();
}

}  // namespace

RootMinimum minimum_gls(const RootDesign& design, const Vector& y, const Simulation& simulation) {
  const GlsSeries<double> series(design, y, 0);
  GlsEvaluator<double> evaluator(design);
  RootMinimum best{kInfinity, {}, 0, {}};
  const Index first = design.shape.min_size;
  if (design.breaks == 1) best.path.resize(y.size() - 2 * first + 1);
  bool regular = true;
  visit_date_sets(design, simulation, [&](const Dates& dates, const DateTable& table) {
    evaluator.run(table, series);
    regular = regular && std::isfinite(evaluator.ratio);
    if (design.breaks == 1) best.path[dates[0] - first] = evaluator.ratio;
    if (!(evaluator.ratio + 1e-12 * std::abs(evaluator.ratio) < best.statistic)) return;
    best.statistic = evaluator.ratio;
    best.dates = dates;
    best.lags = static_cast<Index>(evaluator.lags);
  });
  if (!regular) best.statistic = std::numeric_limits<double>::quiet_NaN();
  return best;
}

Vector minimum_gls_of_each(const RootDesign& design, const Matrix& series) {
  std::vector<GlsSeries<Lanes>> groups;
  for (Index first = 0; first < series.cols(); first += kLanes)
    groups.emplace_back(design, series, first);
  GlsEvaluator<Lanes> evaluator(design);
  Vector least = Vector::Constant(series.cols(), kInfinity);
  visit_date_sets(design, {}, [&](const Dates& /*dates*/, const DateTable& table) {
    double* own = least.data();
    for (const GlsSeries<Lanes>& group : groups) {
      evaluator.run(table, group);
      for (Index lane = 0; lane < kLanes; ++lane, ++own)
        *own = std::min(*own, evaluator.ratio[lane]);
    }
  });
  return least;
}

}  // namespace structbreak
