// Functional pruning (Rigaill 2015), with a minimum regime length.
//
// As a function of the last regime's mean, the cost of a last break at i is a parabola. Later
// observations add the same to all parabolas, so a break that is lowest nowhere never will be. A
// break enters only when a full regime has followed it: the parabolas run `min_size` observations
// behind, and those last observations are merged in just to read off the minimum.
#include "numeric/mean_partition.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/constants.hpp"
#include "numeric/moments.hpp"
#include "numeric/progress_meter.hpp"

namespace structbreak {
namespace {

constexpr double kSecondsPerPiece = 8e-9;

/// The moments of y[i..i+size) for each i, each joined from a stretch that runs back from a
/// multiple of `size` and one that runs on from it.
std::vector<Moments> window_moments(const VectorView& y, Index size) {
  std::vector<Moments> windows(y.size() - size + 1);
  const auto count = static_cast<Index>(windows.size());
  for (Index start = 0; start < count; start += size) {
    Moments back;
    for (Index i = start + size - 1; i >= start; --i) {
      back.add(y[i]);
      if (i < count) windows[i] = back;
    }
    Moments on;
    for (Index i = start + 1; i < std::min(start + size, count); ++i) {
      on.add(y[i + size - 1]);
      windows[i] = windows[i].merged(on);
    }
  }
  return windows;
}

/// The lowest of the parabolas, as pieces in order of the mean.
class Envelope {
 public:
  Envelope(double lowest, double highest, double cost)
      : lowest_(lowest), pieces_{{highest, {0, 0, cost}}} {}

  [[nodiscard]] Index size() const { return size_; }

  /// Adds an observation to every parabola, and then a new break, whose cost is flat.
  void advance(double value, double cost) {
    if (static_cast<Index>(next_.size()) < 2 * size_ + 1) next_.resize(4 * size_ + 1);
    Piece* out = next_.data();
    double left = lowest_;
    double covered = lowest_;
    for (Index p = 0; p < size_; ++p) {
      Piece piece = pieces_[p];
      Moments& fit = piece.fit;
      fit.add(value);
      const double slack = cost - fit.ssr;
      double from = std::exchange(left, piece.right);
      if (fit.count * square(std::max(fit.mean - from, piece.right - fit.mean)) >= slack) {
        if (slack <= 0) continue;
        const double radius = std::sqrt(slack / fit.count);
        from = std::max(from, fit.mean - radius);
        piece.right = std::min(piece.right, fit.mean + radius);
        if (from >= piece.right) continue;
      }
      if (from > covered) *out++ = {from, {0, 0, cost}};
      *out++ = piece;
      covered = piece.right;
    }
    if (left > covered || out == next_.data()) *out++ = {left, {0, 0, cost}};
    size_ = out - next_.data();
    pieces_.swap(next_);
  }

  /// The least cost once the observations of `window` are added.
  [[nodiscard]] double least(const Moments& window) const {
    double cost = kInfinity;
    for (Index p = 0; p < size_; ++p) cost = std::min(cost, pieces_[p].fit.merged_ssr(window));
    return cost;
  }

 private:
  struct Piece {
    double right;  ///< Where this parabola stops being the lowest.
    Moments fit;   ///< Of the last regime, with the earlier regimes' cost added to its SSR.
  };

  double lowest_;
  Index size_ = 1;
  std::vector<Piece> pieces_;
  std::vector<Piece> next_;
};

class MeanModel final : public SegmentModel {
 public:
  explicit MeanModel(const VectorView& y) : y_(y) {}

  void running_ssr(Index from, Index step, Eigen::Ref<Vector> ssr) const override {
    Moments fit;
    for (Index i = 0; i < ssr.size(); ++i) {
      fit.add(y_[from + i * step] - y_[from]);
      ssr[i] = fit.ssr;
    }
  }

  void fill(const PartitionShape& shape, const Simulation& simulation,
            Matrix& best) const override {
    constexpr Index kStepsBetweenChecks = 1024;
    const Index size = shape.min_size;
    const Index last = shape.nobs - 2 * size;
    const std::vector<Moments> windows = window_moments(y_, size);
    const Index levels = shape.breaks - 1;
    ProgressMeter meter(simulation, levels * (last + 1) - size * levels * (levels + 1) / 2);
    for (Index k = 1; k <= levels; ++k) {
      const Index first = k * size;
      Envelope envelope(y_.minCoeff(), y_.maxCoeff(), best(first, k - 1));
      for (Index i = first; i <= last; ++i) {
        if (i > first) envelope.advance(y_[i - 1], best(i, k - 1));
        best(i + size, k) = envelope.least(windows[i]);
        if ((i - first) % kStepsBetweenChecks != kStepsBetweenChecks - 1) continue;
        meter.advance(kStepsBetweenChecks);
        check_growth(shape, envelope.size(), i - first);
      }
    }
  }

 private:
  /// On a smooth curve no break is ever pruned, and the envelope grows with every step.
  static void check_growth(const PartitionShape& shape, Index pieces, Index steps) {
    constexpr Index kUnusualPieces = 5000;
    if (pieces < kUnusualPieces) return;
    const double growth = static_cast<double>(pieces) / static_cast<double>(steps);
    const double work = growth * square(static_cast<double>(shape.nobs - 2 * shape.min_size)) / 2;
    check_search_time(kSecondsPerPiece * work * static_cast<double>(shape.breaks - 1), shape,
                      "The series follows a smooth trend, on which no date can be ruled out "
                      "early. Take differences, or average it to a lower frequency.");
  }

  const VectorView& y_;
};

}  // namespace

PenalisedCosts costs_by_envelope(const VectorView& y, double penalty, Index min_size,
                                 const Simulation& simulation) {
  const Index last = y.size() - min_size;
  const std::vector<Moments> windows = window_moments(y, min_size);
  Vector least = Vector::Constant(y.size() + 1, kInfinity);
  least[0] = -penalty;
  Envelope envelope(y.minCoeff(), y.maxCoeff(), 0);
  PenalisedMeter meter(simulation, y.size(), kSecondsPerPiece);
  for (Index i = 0; i <= last; ++i) {
    if (i > 0) envelope.advance(y[i - 1], least[i] + penalty);
    least[i + min_size] = envelope.least(windows[i]);
    meter.pass(i, envelope.size());
  }
  return {std::move(least), 0};
}

std::vector<Partition> mean_partitions(const VectorView& y, Index breaks, Index min_size,
                                       double negligible, const Simulation& simulation) {
  return best_partitions(MeanModel(y), {y.size(), breaks, min_size}, negligible, simulation);
}

}  // namespace structbreak
