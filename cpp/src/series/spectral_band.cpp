// The differences of a date's residuals are those at the least-squares date and four spikes, so
// their transform at a frequency takes a few operations. The periodogram has no waves shorter than
// 2 pi / T. It is integrated on panels of about that width, by its interpolant at Chebyshev points.
#include "series/spectral_band.hpp"

#include <array>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/lanes.hpp"
#include "numeric/products.hpp"
#include "numeric/rotations.hpp"

namespace structbreak {
namespace {

constexpr Index kPanelNodes = 16;
constexpr Index kTurnBlock = 128;
constexpr double kPanelRadius = 3;  // Over T.
using PanelValues = std::array<double, kPanelNodes>;

double node_turn(Index node) { return kPi * (static_cast<double>(node) + 0.5) / kPanelNodes; }

/// Entry (i, n) is the coefficient of the Chebyshev polynomial T_n in the weight of node i, in an
/// integral from -1 to x.
const Matrix& weight_coefficients() {
  static const Matrix table = [] {
    Matrix found = Matrix::Zero(kPanelNodes, kPanelNodes + 1);
    for (Index i = 0; i < kPanelNodes; ++i) {
      const auto own = [&](Index n) {
        return n < kPanelNodes ? std::cos(static_cast<double>(n) * node_turn(i)) : 0;
      };
      for (Index n = 1; n <= kPanelNodes; ++n) {
        found(i, n) = (own(n - 1) - own(n + 1)) / static_cast<double>(n * kPanelNodes);
        found(i, 0) += n % 2 == 0 ? -found(i, n) : found(i, n);
      }
    }
    return found;
  }();
  return table;
}

STRUCTBREAK_INLINE PanelValues weights_up_to(double x, const double* coefficients) {
  std::array<Lanes, kPanelNodes / kLanes> sums;
  for (Lanes& sum : sums) sum = 0.0;
  double polynomial = 1;
  double earlier = x;
  for (Index n = 0; n <= kPanelNodes; ++n) {
    for (Index i = 0; i < kPanelNodes; i += kLanes)
      sums[i / kLanes] += Lanes::load(coefficients + n * kPanelNodes + i) * polynomial;
    earlier = std::exchange(polynomial, 2 * x * polynomial - earlier);
  }
  PanelValues weights{};
  for (Index i = 0; i < kPanelNodes; i += kLanes) sums[i / kLanes].store(&weights[i]);
  return weights;
}

}  // namespace

double SpectralBand::nodes(Index nobs, double width) {
  return kPanelNodes * (std::floor(width * static_cast<double>(nobs) / (2 * kPanelRadius)) + 1);
}

SpectralBand::SpectralBand(const ShiftProfile& profile, double lowest, double highest)
    : best_(profile.break_index()),
      lowest_(lowest),
      radius_(kPanelRadius / static_cast<double>(profile.nobs)),
      panels_(static_cast<Index>(nodes(profile.nobs, highest - lowest)) / kPanelNodes),
      frequencies_(panels_ * kPanelNodes),
      scales_(frequencies_.size()) {
  const Index nobs = profile.nobs;
  const Index count = frequencies_.size();
  const Index blocks = nobs / kTurnBlock + 1;
  for (Index i = 0; i < count; ++i) {
    const Index panel = i / kPanelNodes;
    frequencies_[i] = lowest + radius_ * (static_cast<double>(2 * panel + 1) +
                                          std::cos(node_turn(i % kPanelNodes)));
    scales_[i] = radius_ / square(2 * std::sin(frequencies_[i] / 2));
  }
  const auto turns_by = [&](double step, Index steps) {
    Turns by_step{Matrix(padded(steps), count), Matrix(padded(steps), count)};
    for (Index i = 0; i < count; ++i)
      fill_rotations(step * frequencies_[i], steps, &by_step.cosines(0, i), &by_step.sines(0, i));
    return Turns{by_step.cosines.topRows(steps).transpose(),
                 by_step.sines.topRows(steps).transpose()};
  };
  fine_ = turns_by(1, kTurnBlock);
  coarse_ = turns_by(kTurnBlock, blocks);

  Matrix differences = Matrix::Zero(kTurnBlock, blocks);
  Vector::Map(differences.data(), nobs) = profile.residuals;
  Vector::Map(differences.data() + 1, nobs) -= profile.residuals;
  const Turns within{product(fine_.cosines, differences), product(fine_.sines, differences)};
  fixed_ = {Matrix::Zero(count, 3), Matrix::Zero(count, 3)};
  const auto add_turned = [&](Index column, const Turns& part, Index place, Index block) {
    const auto cosines = coarse_.cosines.col(block).array();
    const auto sines = coarse_.sines.col(block).array();
    fixed_.cosines.col(column).array() +=
        cosines * part.cosines.col(place).array() - sines * part.sines.col(place).array();
    fixed_.sines.col(column).array() +=
        cosines * part.sines.col(place).array() + sines * part.cosines.col(place).array();
  };
  for (Index block = 0; block < blocks; ++block) add_turned(0, within, block, block);
  add_turned(1, fine_, best_ % kTurnBlock, best_ / kTurnBlock);
  add_turned(2, fine_, nobs % kTurnBlock, nobs / kTurnBlock);
}

double SpectralBand::integral(const StepFunction& step, double angle, bool tapered) const {
  static const PanelValues whole = weights_up_to(1, weight_coefficients().data());
  const bool is_early = step.low < best_;
  const Index date = is_early ? step.low : step.high;
  const double own_jump = is_early ? step.middle - step.first : step.last - step.middle;
  const double best_jump = step.last - step.first - own_jump;
  const double place = (angle - lowest_) / (2 * radius_);
  const Index last = std::min(static_cast<Index>(place), panels_ - 1);
  return vectorized([&, coefficients = weight_coefficients().data()]() STRUCTBREAK_INLINE_LAMBDA {
    const PanelValues partial =
        weights_up_to(2 * (place - static_cast<double>(last)) - 1, coefficients);
    const auto at = [](const Matrix& table, Index i, Index column) STRUCTBREAK_INLINE_LAMBDA {
      return Lanes::load(table.data() + column * table.rows() + i);
    };
    Lanes total = 0.0;
    for (Index i = 0; i < (last + 1) * kPanelNodes; i += kLanes) {
      const Lanes near_cosine = at(fine_.cosines, i, date % kTurnBlock);
      const Lanes near_sine = at(fine_.sines, i, date % kTurnBlock);
      const Lanes far_cosine = own_jump * at(coarse_.cosines, i, date / kTurnBlock);
      const Lanes far_sine = own_jump * at(coarse_.sines, i, date / kTurnBlock);
      const auto shared = [&](const Matrix& part) STRUCTBREAK_INLINE_LAMBDA {
        return at(part, i, 0) + best_jump * at(part, i, 1) - step.last * at(part, i, 2);
      };
      const Lanes real =
          shared(fixed_.cosines) + step.first + (near_cosine * far_cosine - near_sine * far_sine);
      const Lanes imaginary =
          shared(fixed_.sines) + (near_cosine * far_sine + near_sine * far_cosine);
      Lanes weight = Lanes::load(&(i < last * kPanelNodes ? whole : partial)[i % kPanelNodes]) *
                     Lanes::load(scales_.data() + i);
      const Lanes frequency = Lanes::load(frequencies_.data() + i);
      if (tapered) weight *= angle * angle - frequency * frequency;
      total += weight * (real * real + imaginary * imaginary);
    }
    return lane_sum(total);
  });
}

}  // namespace structbreak
