#pragma once
#include <utility>
#include <vector>

#include "fitting/grid_partitions.hpp"
#include "variance/burg.hpp"

namespace structbreak {

/// A regression with breaks and autoregressive errors. Each lane has its own series, dates and
/// autoregression, whose order is at most the shortest regime.
template <class V>
class RegimeGls {
 public:
  explicit RegimeGls(const SearchSpace& space);

  /// The autoregression for the steps that follow. An empty one gives least squares.
  void use(const ArModel<V>& errors);

  /// Estimates the coefficients, and leaves the residuals.
  void solve(const V* y, const Edges<V>& edges);

  /// After `solve`: moves each break in turn to its likeliest date, with the coefficients held.
  void redate(Edges<V>& edges);

  [[nodiscard]] const V* residuals() const { return residuals_.data(); }

 private:
  [[nodiscard]] Index place(Index term, Index regime) const;
  [[nodiscard]] Index first_column(Index row) const;
  void gather_block(const Edges<V>& edges, Index regime, bool across);
  void correct_block(bool at_start);
  void scatter_block(Index row_regime, Index column_regime);
  void sum_moments(const Edges<V>& edges);
  const V* weighted(const V* y);
  void sum_scores(const V* y, const Edges<V>& edges);
  void solve_system();
  void find_residuals(const V* y, const Edges<V>& edges);
  void subtract_regime(const V* coefficients, Index start, Index end, V* out) const;

  const SearchSpace& space_;
  const Design& design_;
  Index regimes_ = 1;
  Index size_ = 0;  // The parameters: the breaking terms of each regime, then the fixed.
  Index order_ = 0;
  ByLag<V> polynomial_{};
  ByLag<V> bands_{};  // The diagonals of the errors' inverse covariance, away from its corners.
  std::vector<V> block_;
  std::vector<V> row_;
  std::vector<V> system_;
  std::vector<V> reciprocals_;
  std::vector<V> parameters_;
  std::vector<V> rest_;  // y less its fixed terms.
  std::vector<V> residuals_;
  std::vector<V> before_;
  std::vector<V> after_;
};

extern template class RegimeGls<double>;
extern template class RegimeGls<Lanes>;

}  // namespace structbreak
