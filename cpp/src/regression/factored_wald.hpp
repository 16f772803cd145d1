#pragma once
// The Wald path of a bootstrap's draws under the quadratic spectral kernel.
#include <map>
#include <mutex>
#include <vector>

#include "numeric/lanes.hpp"
#include "regression/split_draws.hpp"

namespace structbreak {

/// About the rank of the kernel's T x T matrix of weights, for the bandwidth b T.
Index kernel_rank(double b, Index nobs);

/// What depends on the regressors and the bandwidth alone, for all threads.
class KernelFactors {
 public:
  struct Factor {
    Matrix rows;     ///< F, with F F' the matrix of weights: a column for each observation.
    Matrix moments;  ///< For each pair of terms, the sum of their products times F's rows.
  };

  KernelFactors(const SplitMaps& maps, const Matrix& contrasts);

  [[nodiscard]] const SplitMaps& maps() const { return maps_; }
  [[nodiscard]] const Matrix& contrasts() const { return contrasts_; }

  /// (W'W)^-1 times the contrasts, by columns.
  [[nodiscard]] const double* directions(Index date) const {
    return directions_.data() + (date - maps_.dates().first) * directions_.rows();
  }

  /// Made when it is first asked for.
  const Factor& factor(double b);

 private:
  const SplitMaps& maps_;
  const Matrix& contrasts_;
  Matrix directions_;
  std::mutex lock_;
  std::map<double, Factor> factors_;
};

/// For one thread.
class FactoredWald {
 public:
  explicit FactoredWald(KernelFactors& factors);

  /// `y` is as `fit` left it. A date whose covariance is singular gets NaN.
  const Vector& path(const Vector& y, const SplitDraw& fit, double b);

 private:
  void sum_rows(const Matrix& rows, const Vector& y, Index start, Index end);
  template <Index kTerms>
  void sum_covariance(const KernelFactors::Factor& factor, const double* parameters, Index date);
  double quadratic_form(const double* parameters);

  KernelFactors& factors_;
  const Design& design_;
  Matrix total_scores_;
  Matrix scores_;
  Matrix moments_;
  Matrix covariance_;
  Vector changes_;
  Vector path_;
  std::vector<Lanes> scratch_;
};

}  // namespace structbreak
