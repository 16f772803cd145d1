#include "structbreak/end_of_sample.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/design.hpp"
#include "numeric/cholesky.hpp"
#include "numeric/figures.hpp"
#include "numeric/interruption.hpp"
#include "numeric/limits.hpp"
#include "numeric/linear_algebra.hpp"
#include "numeric/messages.hpp"

namespace structbreak {
namespace {

/// The mean of U U' over all runs U of `size` successive residuals, in its lower triangle.
Matrix run_covariance(const Vector& u, Index size) {
  const Index runs = u.size() - size + 1;
  Matrix sums = Matrix::Zero(size, size);
  for (Index lag = 0; lag < size; ++lag) {
    sums(lag, 0) = u.head(runs).dot(u.segment(lag, runs));
    for (Index j = 1; j + lag < size; ++j) {
      sums(j + lag, j) = sums(j + lag - 1, j - 1) - u[j - 1] * u[j - 1 + lag] +
                         u[runs + j - 1] * u[runs + j - 1 + lag];
    }
  }
  return sums / static_cast<double>(runs);
}

/// Andrews' statistic for any stretch of `size` rows.
class StretchStatistic {
 public:
  StretchStatistic(const Design& design, Index size)
      : design_(design), size_(size), factor_(run_covariance(design.residuals(), size)) {
    require(!cholesky_in_place(factor_, kCollinear), "Runs of ", size,
            " residuals follow an exact pattern, as a straight line or a pure cycle does, so their "
            "covariance is singular. Use last = 1.");
  }

  /// `shift` is the coefficients' distance from the whole sample's, on the design's basis.
  [[nodiscard]] double at(Index first, const Vector& shift) const {
    Matrix rows = design_.basis().middleRows(first, size_);
    Vector errors = design_.residuals().segment(first, size_) - rows * shift;
    solve_lower(factor_, errors.data());
    if (size_ <= design_.size()) return errors.squaredNorm();
    for (Index j = 0; j < rows.cols(); ++j) solve_lower(factor_, rows.col(j).data());
    return (span_basis(rows).transpose() * errors).squaredNorm();
  }

 private:
  const Design& design_;
  Index size_;
  Matrix factor_;
};

/// Each is judged by a fit to the first `nobs` rows that leaves out half of it.
Vector earlier_stretches(const Design& design, const StretchStatistic& statistic, Index nobs,
                         Index size) {
  const Matrix& basis = design.basis();
  const Vector& u = design.residuals();
  const Matrix moments = basis.topRows(nobs).transpose() * basis.topRows(nobs);
  const Vector products = basis.topRows(nobs).transpose() * u.head(nobs);
  const Index half = (size + 1) / 2;
  Vector values(nobs - size + 1);
  Checkpoints checkpoints;
  for (Index first = 0; first < values.size(); ++first) {
    checkpoints.pass(design.size() * square(size + design.size()));
    const auto left_out = basis.middleRows(first, half);
    const Matrix kept = moments - left_out.transpose() * left_out;
    const Vector shift =
        solve_least_norm(kept, products - left_out.transpose() * u.segment(first, half));
    values[first] = statistic.at(first, shift);
  }
  return values;
}

Significance rank_among(const Vector& earlier, double statistic) {
  // Ties count against a change, and rounding must not break them.
  const Vector raised = earlier * (1 + 1e-12);
  const SimulatedLaw law({raised.data(), raised.data() + raised.size()});
  Significance significance{law.pvalue(statistic), false, {}};
  for (std::size_t i = 0; i < kLevels.size(); ++i) {
    const bool is_reached = kLevels[i] * static_cast<double>(earlier.size() + 1) + 1e-9 >= 1;
    significance.critical_values[i] = is_reached ? law.critical_value(kLevels[i]) : std::nan("");
  }
  return significance;
}

void check_last(Index nobs, Index terms, const EndOfSampleOptions& options) {
  check_level(options.level);
  const Index last = options.last;
  require(last >= 1 && last <= nobs, "last = ", last, " must be from 1 to the sample's length.");
  // The least p-value is one over the number of earlier stretches and the last.
  const double stretches = options.pvalue ? std::ceil(1 / options.level - 1e-9) : 2;
  const double spare = std::max(stretches - 2, static_cast<double>(terms));
  const double most = std::floor((static_cast<double>(nobs) - spare) / 2);
  require(static_cast<double>(last) <= most, "The sample is too short to test its last ", last,
          " at ", level_words(options.level), ": that needs ",
          rounded(2 * static_cast<double>(last) + spare, 15), " observations, and there are ", nobs,
          ".", most >= 1 ? text(" Use last = ", rounded(most, 15), " or less.") : "");
  const auto width = static_cast<double>(terms);
  check_time(1e-9 * static_cast<double>(nobs) * width * square(static_cast<double>(last) + width),
             text("A test of the last ", last, " observations"),
             "Use regression_break with that date.");
  check_memory(16 * square(static_cast<double>(last)), text("last = ", last),
               "Use regression_break with that date.");
}

}  // namespace

EndOfSampleResult end_of_sample(const VectorView& y, const Matrix& x,
                                const EndOfSampleOptions& options) {
  check_last(y.size(), x.cols() + 1, options);
  const Design design(y, {x, {}});
  const Index last = options.last;
  const StretchStatistic statistic(design, last);
  EndOfSampleResult result;
  result.method = "Andrews' test for a change at the end of the sample";
  result.nobs = y.size();
  result.break_index = y.size() - last;
  result.fitted = y - design.residuals() * design.residual_scale();
  result.statistic = statistic.at(result.break_index, Vector::Zero(design.size()));
  result.settings = {{"last", last}};
  if (options.pvalue) {
    result.path = Path{last, earlier_stretches(design, statistic, result.break_index, last)};
    result.significance = rank_among(result.path->values, result.statistic);
    result.settings.emplace_back("pvalue", text("subsampling"));
  }
  const std::string tested = last == 1 ? "last observation" : text("last ", last, " observations");
  const char* ending = last == 1 ? "s" : "";
  result.null_hypothesis = text("The ", tested, " follow", ending, " the model of those before.");
  result.alternative = "The coefficients or the errors differ there.";
  conclude(result, options.level, text("the ", tested, " depart", ending, " from those before"),
           text("there is no evidence of a change in the ", tested));
  if (10 * last > result.break_index) {
    result.notes.emplace_back(
        "The stretch that is tested is over a tenth of the data before it, so the p-value rests on "
        "few independent stretches. regression_break tests a known date with more data after it.");
  }
  if (const Vector& u = design.residuals();
      u.head(u.size() - 1).dot(u.tail(u.size() - 1)) > 0.9 * u.squaredNorm()) {
    result.notes.emplace_back(
        "The errors are very persistent. If the series trends or wanders, its end always looks "
        "unusual: test its changes, or add a trend as a regressor.");
  }
  return result;
}

}  // namespace structbreak
