#include "variance/kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/convolution.hpp"
#include "numeric/messages.hpp"
#include "numeric/rotations.hpp"

namespace structbreak {
namespace {

/// The QS kernel at z = 6 pi x / 5 < 1, where its closed form cancels.
double qs_near_zero(double z) {
  double term = 1;
  double sum = 1;
  for (int n = 1; n <= 11 && std::abs(term) > 1e-18; ++n) {
    term *= -z * z / (2 * n * (2 * n + 3));
    sum += term;
  }
  return sum;
}

Vector oscillating_weights(Kernel kernel, double angle, Index count) {
  Vector weights(padded(count));
  Vector cosines(padded(count));
  fill_rotations(angle, count, cosines.data(), weights.data());
  vectorized([=, sine = weights.data(), cosine = cosines.data()]() STRUCTBREAK_INLINE_LAMBDA {
    Lanes lag = Lanes::counting(0);
    for (Index j = 0; j < count; j += kLanes, lag += kLanes) {
      const Lanes inverse = 1 / (lag * angle);
      const Lanes sinc = Lanes::load(sine + j) * inverse;
      const Lanes qs = 3 * (sinc - Lanes::load(cosine + j)) * (inverse * inverse);
      (kernel == Kernel::kQs ? qs : sinc).store(sine + j);
    }
  });
  weights[0] = 1;
  for (Index j = 1; kernel == Kernel::kQs && j < count; ++j) {
    const double z = angle * static_cast<double>(j);
    if (z >= 1) break;
    weights[j] = qs_near_zero(z);
  }
  return weights.head(count);
}

}  // namespace

double kernel_frequency(Kernel kernel) {
  if (kernel == Kernel::kQs) return 6 * kPi / 5;
  return kernel == Kernel::kDaniell ? kPi : 0;
}

Vector kernel_weights(Kernel kernel, double bandwidth, Index nobs) {
  // Below this every other weight is under the rounding error of lag 0.
  if (bandwidth < 1e-17) return Vector::Ones(1);
  if (const double frequency = kernel_frequency(kernel); frequency > 0) {
    return oscillating_weights(kernel, frequency / std::min(bandwidth, 1e100), nobs);
  }
  Vector weights(static_cast<Index>(std::min(std::ceil(bandwidth), static_cast<double>(nobs))));
  for (Index j = 0; j < weights.size(); ++j) {
    const double x = static_cast<double>(j) / bandwidth;
    if (kernel == Kernel::kBartlett) {
      weights[j] = 1 - x;
    } else {
      weights[j] = x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * (1 - x) * square(1 - x);
    }
  }
  return weights;
}

double first_autocorrelation(const VectorView& u) {
  const double lagged = dot(u.data(), u.data(), u.size() - 1);
  return lagged > 0 ? dot(u.data(), u.data() + 1, u.size() - 1) / lagged : 0;
}

double andrews_alpha(Kernel kernel, double rho) {
  return square(2 * rho / ((1 - rho) * (kernel == Kernel::kBartlett ? 1 + rho : 1 - rho)));
}

double andrews_bandwidth(Kernel kernel, double alpha, Index nobs) {
  // In the order of `Kernel`, to the four decimals that the literature uses.
  constexpr std::array<double, 4> kConstants{1.1447, 2.6614, 1.3221, 1.4017};
  require(std::isfinite(alpha),
          "The residuals have a first autocorrelation of exactly 1 or -1, so Andrews' bandwidth "
          "is infinite. Give a bandwidth.");
  return kConstants[static_cast<std::size_t>(kernel)] *
         std::pow(alpha * static_cast<double>(nobs), kernel == Kernel::kBartlett ? 1.0 / 3 : 0.2);
}

double two_sided_sum(const VectorView& weights, const VectorView& products) {
  return products[0] + 2 * dot(weights.data() + 1, products.data() + 1, weights.size() - 1);
}

double kernel_sum(const VectorView& u, Kernel kernel, double bandwidth) {
  const Vector weights = kernel_weights(kernel, bandwidth, u.size());
  return two_sided_sum(weights, lagged_products(u, weights.size()));
}

}  // namespace structbreak
