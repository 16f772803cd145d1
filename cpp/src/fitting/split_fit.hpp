#pragma once
#include <optional>
#include <vector>

#include "fitting/design.hpp"
#include "numeric/candidates.hpp"
#include "numeric/recursive_fit.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// The fit of all terms on the rows of one regime.
class RegimeFit {
 public:
  explicit RegimeFit(const Design& design)
      : design_(&design), fit_(design.size()), row_(design.size() + 1) {}

  void add(Index row) {
    design_->load_row(row, row_.data());
    fit_.add(row_.data());
  }

  [[nodiscard]] const RecursiveFit& fit() const { return fit_; }

 private:
  const Design* design_;
  RecursiveFit fit_;
  std::vector<double> row_;
};

/// What a fit does about a coefficient that its regime cannot identify.
enum class Deficiency { kRefuse, kAllow };

/// The regression with breaks at given dates, on the design's basis. Its parameters are the
/// breaking terms of each regime in turn, and then the fixed terms; W is its regressor matrix.
class SplitFit {
 public:
  explicit SplitFit(const Design& design, Index breaks = 1,
                    Deficiency deficiency = Deficiency::kRefuse);

  /// For one break: joins the regimes' triangles. @throws InputError if W is rank-deficient, unless
  /// that is allowed.
  void solve(Index break_index, const RecursiveFit& early, const RecursiveFit& late);

  /// For any number, from the rows.
  void solve(const std::vector<Index>& breaks);

  /// The first break.
  [[nodiscard]] Index break_index() const { return edges_[1]; }
  /// 0, the breaks, and T.
  [[nodiscard]] const std::vector<Index>& edges() const { return edges_; }
  /// The places of the parameters that depend on earlier ones. Each is set to 0.
  [[nodiscard]] const std::vector<Index>& unidentified() const { return unidentified_; }
  [[nodiscard]] double ssr() const { return ssr_; }
  [[nodiscard]] const Vector& parameters() const { return parameters_; }

  /// The place among the parameters of a term's coefficient in a regime, counted from 0.
  [[nodiscard]] Index place(Index term, Index regime) const {
    return term + design_.breaking() * (term < design_.breaking() ? regime : breaks_);
  }

  /// Of a matrix with a row for each parameter, the rows that apply in a regime.
  [[nodiscard]] Matrix rows_of(const MatrixView& by_parameter, Index regime) const;

  /// Replaces each column by (W'W)^-1 times it. Without fixed terms the regimes are apart, and the
  /// columns may be those of one `regime` alone.
  void apply_inverse(Matrix& columns, std::optional<Index> regime = {}) const;

  [[nodiscard]] Vector residuals() const;

  /// W times `directions`, each row multiplied by its residual.
  [[nodiscard]] Matrix scores(const Matrix& directions, const Vector& residuals) const;

 private:
  [[nodiscard]] Matrix fitted(const MatrixView& by_parameter) const;
  void take_regime(Index regime, const RecursiveFit& fit);
  void finish();
  /// The last regime also counts the fixed terms.
  [[nodiscard]] Index terms_of(Index regime) const {
    return regime == breaks_ ? design_.size() : design_.breaking();
  }
  /// With L and with L', for the parameters of the regimes first..last.
  void solve_forward(double* x, Index first, Index last) const;
  void solve_backward(double* x, Index first, Index last) const;
  [[noreturn]] void fail_unidentified(Index place) const;

  const Design& design_;
  Index breaks_;
  Deficiency deficiency_;
  std::vector<Index> edges_;
  std::vector<Index> unidentified_;
  RecursiveFit shared_;  // The fixed terms, once the breaking ones are taken out.
  std::vector<double> row_;
  Matrix lower_;  // L L' = W'W. A column holds only the rows that apply in its regime.
  Vector parameters_;
  double ssr_ = 0;
};

/// The residual sum of squares with a break at each date, in O(T) time.
Vector split_ssr(const Design& design, const Candidates& dates, const Simulation& simulation,
                 Deficiency deficiency = Deficiency::kRefuse);

}  // namespace structbreak
