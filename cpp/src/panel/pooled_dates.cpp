#include "panel/pooled_dates.hpp"

#include <algorithm>

#include "numeric/candidates.hpp"
#include "numeric/constants.hpp"
#include "numeric/interruption.hpp"
#include "numeric/products.hpp"
#include "numeric/skipping_cholesky.hpp"
#include "panel/pooled_gains.hpp"

namespace structbreak {
namespace {

/// Of a column's raw sum of squares, from which the Gram matrix subtracts.
constexpr double kCancelled = 1e-12;

bool is_lower(double ssr, double other, double whole) { return ssr < other - kCancelled * whole; }

/// Moves each end of the interval out by a period, which the coverage needs. The ratios come in
/// units of rounding error, so that no limit law sets a floor under the draws.
DateLaw widened_law(Index date, Index periods, Index first, const Vector& losses,
                    const Vector& draws) {
  DateLaw law{date, periods};
  law.draws.assign(draws.data(), draws.data() + draws.size());
  std::sort(law.draws.begin(), law.draws.end());
  const Index last = first + losses.size() - 1;
  for (Index k = std::max<Index>(first - 1, 1); k <= std::min(last + 1, periods - 1); ++k) {
    const Index from = std::max(k - 1, first);
    const double least = losses.segment(from - first, std::min(k + 1, last) - from + 1).minCoeff();
    law.dates.push_back(k);
    law.ratios.push_back(std::abs(k - date) <= 1 ? 0 : least);
  }
  return law;
}

}  // namespace

/// What each date from `first` to `last` would explain beside those that are held.
class PooledDates::Additions {
 public:
  Additions(const PooledDates& dates, const std::vector<Index>& held, Index first, Index last)
      : width_(dates.width_), first_(dates.place(first)) {
    for (const Index date : held) {
      for (Index j = 0; j < width_; ++j) rows_.push_back(dates.place(date) + j);
    }
    const auto size = static_cast<Index>(rows_.size());
    const auto gram_at = [&](Index columns, const auto& column_of) -> Matrix {
      return Matrix::NullaryExpr(
          size, columns, [&](Index i, Index j) { return dates.gram_(rows_[i], column_of(j)); });
    };
    held_ = gram_at(size, [&](Index j) { return rows_[j]; });
    const Vector floors =
        Vector::NullaryExpr(size, [&](Index i) { return dates.floors_[rows_[i]]; });
    factor_skipping(held_.data(), size, floors.data());
    cross_ = gram_at((last - first + 1) * width_, [&](Index j) { return first_ + j; });
    own_.resize(width_, cross_.cols());
    for (Index at = 0; at < cross_.cols(); at += width_) {
      for (Index i = 0; i < width_; ++i) {
        solve_skipping(held_.data(), size, cross_.col(at + i).data());
        for (Index j = 0; j <= i; ++j) {
          own_(j, at + i) = dates.gram_(first_ + at + j, first_ + at + i) -
                            cross_.col(at + i).dot(cross_.col(at + j));
        }
      }
      factor_skipping(&own_(0, at), width_, &dates.floors_[first_ + at]);
    }
  }

  /// With those held, for any outcome's `products`.
  [[nodiscard]] Vector gains(const VectorView& products) const {
    Vector known = Vector::NullaryExpr(held_.rows(), [&](Index i) { return products[rows_[i]]; });
    const double of_held = solve_skipping(held_.data(), known.size(), known.data());
    Vector rest = products.segment(first_, cross_.cols()) - cross_.transpose() * known;
    Vector found(rest.size() / width_);
    for (Index k = 0; k < found.size(); ++k) {
      found[k] = of_held + solve_skipping(&own_(0, k * width_), width_, &rest[k * width_]);
    }
    return found;
  }

 private:
  Index width_;
  Index first_;
  std::vector<Index> rows_;
  Matrix held_;
  Matrix cross_;
  Matrix own_;
};

PooledDates::PooledDates(const PooledPanel& panel, const PooledFit& stable, Index min_size)
    : panel_(panel),
      stable_(stable),
      min_size_(min_size),
      last_(panel.periods() - min_size),
      width_(panel.breaking) {
  for (Index j = 0; j < width_; ++j) x_.push_back(panel.centred(panel.x[j]));
  const auto with = [&](const auto& variable) -> Matrix {
    Matrix by_period(panel.periods(), width_);
    for (Index j = 0; j < width_; ++j)
      by_period.col(j) = x_[j].cwiseProduct(variable).rowwise().sum();
    return by_date(by_period);
  };
  products_ = with(stable.residuals).transpose();
  const Index size = products_.size();
  on_terms_.resize(panel.terms(), size);
  for (Index j = 0; j < panel.terms(); ++j) on_terms_.row(j) = with(stable.term(j));
  gram_.resize(size, size);
  for (Index j = 0; j < width_; ++j) {
    const Matrix moments = with(x_[j]);
    for (Index column = j; column < size; column += width_) {
      for (Index row = 0; row < size; ++row) {
        gram_(row, column) = moments(std::max(row - row % width_, column - j) + row % width_);
      }
    }
  }
  floors_ = kCancelled * gram_.diagonal();
  gram_ -= gram(on_terms_);
  subtract_unit_terms();
}

/// One row: the sums from each candidate date on, of each column.
Matrix PooledDates::by_date(const Matrix& by_period) const {
  const Matrix sums = sums_from(by_period).middleRows(min_size_, last_ - min_size_ + 1).transpose();
  return Matrix::Map(sums.data(), 1, sums.size());
}

void PooledDates::subtract_unit_terms() {
  constexpr Index kUnitsAtOnce = 128;
  const Nuisance& nuisance = stable_.nuisance;
  const Index own = nuisance.width();
  const Index periods = panel_.periods();
  const bool has_time_effects = nuisance.to_time_effects().size() > 0;
  Matrix period_sums = Matrix::Zero(has_time_effects ? periods : 0, gram_.cols());
  for (Index first = 0; first < panel_.units(); first += kUnitsAtOnce) {
    poll_interruption();
    const Index count = std::min(kUnitsAtOnce, panel_.units() - first);
    Matrix bases(periods, count * own);
    Matrix loadings(count * own, gram_.cols());
    for (Index row = 0; row < loadings.rows(); ++row) {
      const Index unit = first + row / own;
      bases.col(row) = nuisance.basis(unit).col(row % own);
      for (Index j = 0; j < width_; ++j) {
        double sum = 0;
        for (Index t = periods - 1; t >= min_size_; --t) {
          sum += bases(t, row) * x_[j](t, unit);
          if (t <= last_) loadings(row, place(t) + j) = sum;
        }
      }
    }
    gram_ -= gram(loadings);
    if (has_time_effects) period_sums -= product(bases, loadings);
  }
  if (!has_time_effects) return;
  // The regressors are centred, so their own period sums are zero.
  on_periods_ = product(nuisance.to_time_effects(), period_sums);
  gram_ -= cross_product(period_sums, on_periods_);
}

std::optional<Partition> PooledDates::with_one_more(const std::vector<Index>& held, Index first,
                                                    Index last) const {
  if (first > last) return {};
  const Vector gains = Additions(*this, held, first, last).gains(products_);
  std::optional<Partition> best;
  for (Index date = first; date <= last; ++date) {
    const auto is_near = [&](Index other) { return std::abs(other - date) < min_size_; };
    const double ssr = stable_.ssr - gains[date - first];
    if ((best && !is_lower(ssr, best->ssr, stable_.ssr)) ||
        std::any_of(held.begin(), held.end(), is_near))
      continue;
    best = Partition{held, ssr};
    best->breaks.insert(std::upper_bound(best->breaks.begin(), best->breaks.end(), date), date);
  }
  return best;
}

Partition PooledDates::best_pair() const {
  Partition best{{}, kInfinity};
  for (Index first = min_size_; first + min_size_ <= last_; ++first) {
    poll_interruption();
    const auto pair = with_one_more({first}, first + min_size_, last_);
    if (pair && (best.breaks.empty() || is_lower(pair->ssr, best.ssr, stable_.ssr))) best = *pair;
  }
  return best;
}

/// Takes out a date and puts it back at its best place, for as long as that helps.
Partition PooledDates::improved(std::vector<Index> breaks) const {
  const Index end = breaks.back();
  breaks.pop_back();
  Partition best = with_one_more(breaks, end, end).value();
  for (bool moved = true; moved;) {
    poll_interruption();
    moved = false;
    const std::vector<Index> start = best.breaks;
    for (std::size_t i = 0; i < start.size(); ++i) {
      std::vector<Index> others = start;
      others.erase(others.begin() + static_cast<Index>(i));
      const auto moves = with_one_more(others, min_size_, last_);
      if (!moves || moves->breaks == start || !is_lower(moves->ssr, best.ssr, stable_.ssr))
        continue;
      best = *moves;
      moved = true;
    }
  }
  return best;
}

std::vector<Partition> PooledDates::partitions(Index most, const SegmentTable* guide) const {
  std::vector<Partition> found{{{}, stable_.ssr}};
  if (most >= 1) found.push_back(with_one_more({}, min_size_, last_).value());
  if (most >= 2) found.push_back(best_pair());
  for (Index count = 3; count <= most; ++count) {
    Partition best = improved(guide->dates(count));
    if (const auto grown = with_one_more(found.back().breaks, min_size_, last_)) {
      const Partition other = improved(grown->breaks);
      if (is_lower(other.ssr, best.ssr, stable_.ssr)) best = other;
    }
    found.push_back(best);
  }
  for (Partition& partition : found) {
    if (partition.ssr <= kCancelled * stable_.ssr) partition.ssr = 0;
  }
  return found;
}

Index PooledDates::split(const std::vector<Index>& held, Index start, Index end) const {
  const Vector gains = Additions(*this, held, start + min_size_, end - min_size_).gains(products_);
  return start + min_size_ + earliest_maximum(gains.data(), gains.size());
}

/// A row for each unit: what its residuals add to `products_`.
Matrix PooledDates::unit_scores(const Matrix& residuals) const {
  Matrix scores(panel_.units(), gram_.cols());
  Matrix by_period(panel_.periods(), width_);
  Matrix with_terms(panel_.units(), panel_.terms());
  for (Index unit = 0; unit < panel_.units(); ++unit) {
    const auto own = residuals.col(unit);
    for (Index j = 0; j < width_; ++j) by_period.col(j) = x_[j].col(unit).cwiseProduct(own);
    for (Index j = 0; j < panel_.terms(); ++j)
      with_terms(unit, j) = stable_.term(j).col(unit).dot(own);
    scores.row(unit) = by_date(by_period);
  }
  scores -= product(with_terms, on_terms_);
  if (on_periods_.size() > 0) scores -= cross_product(residuals, on_periods_);
  return scores;
}

std::vector<DateLaw> PooledDates::laws(const std::vector<Index>& breaks, const Matrix& residuals,
                                       Index draws, const Simulation& simulation) const {
  const auto count = static_cast<Index>(breaks.size());
  if (count == 0) return {};
  std::vector<Index> firsts;
  std::vector<Additions> moves;
  for (Index i = 0; i < count; ++i) {
    std::vector<Index> others = breaks;
    others.erase(others.begin() + i);
    firsts.push_back((i == 0 ? 0 : breaks[i - 1]) + min_size_);
    moves.emplace_back(*this, others, firsts[i],
                       i + 1 == count ? last_ : breaks[i + 1] - min_size_);
  }
  const auto losses = [&](Index i, const VectorView& products) -> Vector {
    const Vector gains = moves[i].gains(products);
    return (gains.maxCoeff() - gains.array()) / (kCancelled * stable_.ssr);
  };
  const Matrix scores = unit_scores(residuals);
  const Vector of_fit = products_ - scores.colwise().sum().transpose();
  Bootstrap bootstrap;
  bootstrap.statistics = count;
  bootstrap.first_stream = kStreamsOfAStage;
  bootstrap.make_statistic = [&]() -> BatchStatistic {
    return [&](const DrawBatch& batch) {
      const Matrix products =
          cross_product(scores, unit_signs(batch, scores.rows())).colwise() + of_fit;
      for (Index draw = 0; draw < batch.count; ++draw) {
        for (Index i = 0; i < count; ++i) {
          batch.statistics[draw][i] = losses(i, products.col(draw))[breaks[i] - firsts[i]];
        }
      }
    };
  };
  const Matrix drawn = bootstrap_draws(bootstrap, draws, simulation);
  std::vector<DateLaw> found;
  for (Index i = 0; i < count; ++i) {
    found.push_back(
        widened_law(breaks[i], panel_.periods(), firsts[i], losses(i, products_), drawn.row(i)));
  }
  return found;
}

}  // namespace structbreak
