#include "panel/pooled_gains.hpp"

#include <algorithm>
#include <map>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"
#include "numeric/skipping_cholesky.hpp"

namespace structbreak {
namespace {

/// The terms are orthonormal over the whole panel, so a regime's moments are shares of 1.
constexpr double kNegligibleMoment = 1e-12;

double correlation_factor(const PooledPanel& panel, const PooledFit& stable) {
  const bool is_wide = panel.units() > panel.periods();
  const Matrix errors = is_wide ? Matrix(stable.residuals.transpose()) : gram(stable.residuals);
  double all_pairs = 0;
  for (Index j = 0; j < panel.breaking; ++j) {
    all_pairs += is_wide ? product(stable.term(j), errors).squaredNorm()
                         : gram(stable.term(j)).cwiseProduct(errors).sum();
  }
  const double own = unit_weights(panel, stable).sum();
  return own > 0 ? all_pairs / own : 1;
}

/// The regimes that have room and noise for one more break, each as a panel of its own.
struct Regimes {
  std::vector<PooledGains> gains;
  std::vector<std::vector<Index>> by_count;  ///< Those of the partition with 1, 2, ... breaks.
};

Regimes divisible_regimes(const PooledPanel& panel, const std::vector<Partition>& partitions,
                          Index min_size) {
  Regimes regimes;
  std::map<std::pair<Index, Index>, std::optional<Index>> places;
  for (std::size_t count = 1; count + 1 < partitions.size(); ++count) {
    std::vector<Index>& own = regimes.by_count.emplace_back();
    std::vector<Index> ends = partitions[count].breaks;
    ends.push_back(panel.periods());
    Index start = 0;
    for (const Index end : ends) {
      const auto [place, is_new] = places.try_emplace({start, end});
      if (is_new && end - start >= 2 * min_size) {
        const PooledPanel part = panel.between(start, end);
        if (const PooledFit fit(part); fit.has_noise()) {
          place->second = regimes.gains.size();
          regimes.gains.emplace_back(part, fit, PartitionShape{end - start, 1, min_size});
        }
      }
      if (place->second) own.push_back(*place->second);
      start = end;
    }
  }
  return regimes;
}

/// In the order of the tests, from L(1), L(2), ... and from each regime's L(1).
Vector all_statistics(const VectorView& whole, const VectorView& within, const Regimes& regimes) {
  Vector all = Vector::Zero(2 * whole.size());
  all.head(whole.size()) = whole;
  all[whole.size()] = whole.maxCoeff();
  for (Index held = 1; held < whole.size(); ++held) {
    double& largest = all[whole.size() + held];
    for (const Index i : regimes.by_count[held - 1]) largest = std::max(largest, within[i]);
  }
  return all;
}

Matrix signed_draws(const PooledGains& whole, const Regimes& regimes, Index most, Index count,
                    const Simulation& simulation) {
  Bootstrap bootstrap;
  bootstrap.statistics = 2 * most;
  bootstrap.remedy = "Or use covariance = \"cluster\".";
  bootstrap.make_statistic = [&]() -> BatchStatistic {
    std::vector<SegmentTable> tables{whole.empty_table()};
    for (const PooledGains& regime : regimes.gains) tables.push_back(regime.empty_table());
    return [&, tables = std::move(tables)](const DrawBatch& batch) mutable {
      const Matrix signs = unit_signs(batch, whole.scores().rows());
      const auto drawn = [&](const PooledGains& gains, SegmentTable& table, Index rows) {
        const Matrix sums = cross_product(gains.scores(), signs);
        Matrix values(rows, batch.count);
        for (Index i = 0; i < batch.count; ++i)
          values.col(i) = gains.statistics(sums.col(i), table);
        return Matrix(values * std::max(gains.kappa(), 1.0));
      };
      const Matrix overall = drawn(whole, tables[0], most);
      Matrix within(static_cast<Index>(regimes.gains.size()), batch.count);
      for (Index i = 0; i < within.rows(); ++i)
        within.row(i) = drawn(regimes.gains[i], tables[i + 1], 1);
      for (Index i = 0; i < batch.count; ++i) {
        Vector::Map(batch.statistics[i], 2 * most) =
            all_statistics(overall.col(i), within.col(i), regimes);
      }
    };
  };
  return bootstrap_draws(bootstrap, count, simulation);
}

}  // namespace

PooledGains::PooledGains(const PooledPanel& panel, const PooledFit& stable,
                         const PartitionShape& shape)
    : shape_(shape),
      breaking_(panel.breaking),
      ssr_(stable.ssr),
      cells_(static_cast<double>(stable.cells)),
      kappa_(correlation_factor(panel, stable)),
      scores_(panel.units(), shape.nobs * panel.terms()) {
  Matrix moments(shape.nobs, breaking_ * panel.terms());
  for (Index j = 0; j < panel.terms(); ++j) {
    scores_.middleCols(j * shape.nobs, shape.nobs) =
        stable.term(j).cwiseProduct(stable.residuals).transpose();
    for (Index i = 0; i < breaking_; ++i) {
      moments.col(j * breaking_ + i) = stable.term(i).cwiseProduct(stable.term(j)).rowwise().sum();
    }
  }
  moments_ = sums_from(moments).transpose();
  const SegmentTable table(shape);
  const Vector floors = Vector::Constant(breaking_, kNegligibleMoment);
  factors_.resize(square(breaking_), table.size());
  table.each_regime([&](Index start, Index end) {
    auto factor = factors_.col(table.slot(start, end));
    factor = (moments_.col(start) - moments_.col(end)).head(factor.size());
    factor_skipping(factor.data(), breaking_, floors.data());
  });
}

Vector PooledGains::statistics(const VectorView& sums, SegmentTable& table) const {
  const Index terms = sums.size() / shape_.nobs;
  const Matrix later = sums_from(Matrix::Map(sums.data(), shape_.nobs, terms));
  // Signed residuals are fitted again, and on orthonormal terms their sums are the coefficients.
  const Vector refit = later.row(0);
  Matrix left = later.leftCols(breaking_).transpose();
  for (Index j = 0; j < terms; ++j)
    left -= refit[j] * moments_.middleRows(j * breaking_, breaking_);
  Vector score(breaking_);
  if (breaking_ == 1) {
    table.each_regime([&](Index start, Index end) {
      table.gain(start, end) = square((left(start) - left(end)) * factors_(table.slot(start, end)));
    });
  } else {
    table.each_regime([&](Index start, Index end) {
      for (Index j = 0; j < breaking_; ++j) score[j] = left(j, start) - left(j, end);
      table.gain(start, end) =
          solve_skipping(&factors_(0, table.slot(start, end)), breaking_, score.data());
    });
  }
  table.solve();
  const double variance = std::max(ssr_ - refit.squaredNorm(), kNegligibleMoment * ssr_) / cells_;
  return Vector::NullaryExpr(shape_.breaks, [&](Index k) {
    return table.total(k + 1) / (static_cast<double>(k + 1) * variance);
  });
}

Vector PooledGains::statistics(SegmentTable& table) const {
  return statistics(Vector(scores_.colwise().sum()), table);
}

Vector unit_weights(const PooledPanel& panel, const PooledFit& stable) {
  Vector weights = Vector::Zero(panel.units());
  for (Index j = 0; j < panel.breaking; ++j) weights += stable.term(j).colwise().squaredNorm();
  return weights.cwiseProduct(stable.residuals.colwise().squaredNorm().transpose());
}

Matrix unit_signs(const DrawBatch& batch, Index units) {
  constexpr Index kBits = 64;
  Matrix signs = Matrix::Zero(units, DrawBatch::kCapacity);
  for (Index draw = 0; draw < batch.count; ++draw) {
    std::uint64_t bits = 0;
    for (Index unit = 0; unit < units; ++unit, bits >>= 1U) {
      if (unit % kBits == 0) bits = batch.streams[draw]->bits();
      signs(unit, draw) = 1 - 2 * static_cast<double>(bits & 1U);
    }
  }
  return signs;
}

std::vector<BreakTest> gain_tests(const PooledPanel& panel, const PooledGains& whole,
                                  const std::vector<Partition>& partitions, Index min_size,
                                  Index draws, const Simulation& simulation) {
  const auto most = static_cast<Index>(partitions.size()) - 1;
  const Regimes regimes = divisible_regimes(panel, partitions, min_size);
  const auto of_sample = [](const PooledGains& gains) {
    SegmentTable table = gains.empty_table();
    return gains.statistics(table);
  };
  Vector within(static_cast<Index>(regimes.gains.size()));
  for (Index i = 0; i < within.size(); ++i) within[i] = of_sample(regimes.gains[i])[0];
  const Vector observed = all_statistics(of_sample(whole), within, regimes);
  // A draw whose signs all agree repeats the sample, and must tie with it.
  const Matrix drawn =
      draws > 0 ? Matrix(signed_draws(whole, regimes, most, draws, simulation) / (1 - 1e-10))
                : Matrix();
  std::vector<BreakTest> tests;
  for (Index i = 0; i < observed.size(); ++i) {
    BreakTest& test =
        tests.emplace_back(BreakTest{pooled_test_name("L", i, most), observed[i], {}});
    if (draws == 0) continue;
    const Vector own = drawn.row(i);
    test.significance =
        significance_of(observed[i], SimulatedLaw({own.data(), own.data() + draws}));
  }
  return tests;
}

std::string pooled_test_name(std::string_view stem, Index place, Index most) {
  if (place == most) return "UDmax";
  return place < most ? text(stem, "(", place + 1, ")")
                      : text(stem, "(", place - most + 1, "|", place - most, ")");
}

}  // namespace structbreak
