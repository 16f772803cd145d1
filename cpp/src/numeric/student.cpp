#include "numeric/student.hpp"

#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/roots.hpp"

namespace structbreak {
namespace {

/// The continued fraction of the incomplete beta function, by Lentz's method.
double beta_fraction(double a, double b, double x) {
  constexpr int kMostTerms = 100'000;
  constexpr double kTiny = 1e-300;
  const auto apart = [](double value) { return std::abs(value) < kTiny ? kTiny : value; };
  double upper = 1;
  double lower = 1 / apart(1 - (a + b) * x / (a + 1));
  double value = lower;
  for (int term = 1; term < kMostTerms; ++term) {
    const double m = term;
    const double even = m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
    const double odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1));
    for (const double part : {even, odd}) {
      lower = 1 / apart(1 + part * lower);
      upper = apart(1 + part / upper);
      value *= lower * upper;
    }
    if (std::abs(lower * upper - 1) < 4 * kEpsilon) break;
  }
  return value;
}

}  // namespace

double student_log_peak(double df) {
  // Gamma(a + 1/2) / Gamma(a), by its series once a is large. std::lgamma is not thread-safe.
  constexpr int kShifts = 30;
  double ratio = 1;
  for (int i = 0; i < kShifts; ++i) ratio *= (df / 2 + i) / (df / 2 + i + 0.5);
  const double a = df / 2 + kShifts;
  const double r = 1 / square(a);
  const double series = (-1.0 / 8 + r * (1.0 / 192 + r * (-1.0 / 640 + r * 17.0 / 14336))) / a;
  return std::log(ratio) + series + std::log(a / (df * kPi)) / 2;
}

double student_tails(double x, double df) {
  const double squared = x * x;
  if (std::isinf(squared)) return 0;
  const double inner = df / (df + squared);
  const double density = std::exp(student_log_peak(df) - (df + 1) / 2 * std::log1p(squared / df));
  const double front = 2 * std::abs(x) * density;
  if (inner < (df + 2) / (df + 5)) return front / df * beta_fraction(df / 2, 0.5, inner);
  return 1 - front * beta_fraction(0.5, df / 2, squared / (df + squared));
}

double student_bound(double probability, double df) {
  return invert_tail([df](double x) { return student_tails(x, df); }, probability, 2, 0.5);
}

}  // namespace structbreak
