#include "numeric/roots.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "numeric/constants.hpp"

namespace structbreak {
namespace {

struct RootPoint {
  double x;
  double value;
};

/// How far from `a` towards `b` to look next: by inverse quadratic interpolation where it is safe.
double next_root_fraction(RootPoint a, RootPoint b, RootPoint c) {
  const double position = (a.x - b.x) / (c.x - b.x);
  const double height = (a.value - b.value) / (c.value - b.value);
  if (!(square(height) < position && square(1 - height) < 1 - position)) return 0.5;
  return a.value / (b.value - a.value) * c.value / (b.value - c.value) +
         (c.x - a.x) / (b.x - a.x) * a.value / (c.value - a.value) * b.value / (c.value - b.value);
}

double refine_root(const RealFunction& function, RootPoint a, RootPoint b, double tolerance) {
  for (double fraction = 0.5; a.value != 0;) {
    const double margin = (tolerance / 2 + 2 * kEpsilon * std::abs(a.x)) / std::abs(b.x - a.x);
    if (margin >= 0.5) break;
    const double x = a.x + std::clamp(fraction, margin, 1 - margin) * (b.x - a.x);
    const RootPoint fresh{x, function(x)};
    RootPoint dropped = a;
    if ((fresh.value > 0) != (a.value > 0)) std::swap(dropped, b);
    a = fresh;
    fraction = next_root_fraction(a, b, dropped);
  }
  return std::abs(a.value) < std::abs(b.value) ? a.x : b.x;
}

}  // namespace

double falling_root(const RealFunction& function, double start, double step, double tolerance) {
  RootPoint last{start, function(start)};
  if (last.value == 0) return start;
  for (step = last.value > 0 ? step : -step; std::isfinite(last.x + step); step *= 2) {
    const RootPoint next{last.x + step, function(last.x + step)};
    if ((next.value > 0) != (last.value > 0)) return refine_root(function, next, last, tolerance);
    last = next;
  }
  throw std::logic_error("falling_root: the function does not change sign.");
}

double invert_tail(const RealFunction& tail, double probability, double guess, double spread) {
  const double target = std::log(probability);
  const auto excess = [&](double log_ratio) {
    const double x = guess * std::exp(log_ratio);
    return x > 0 ? std::log(tail(x)) - target : kInfinity;
  };
  return guess * std::exp(falling_root(excess, 0, spread, 1e-13));
}

}  // namespace structbreak
