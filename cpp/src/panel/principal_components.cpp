#include "panel/principal_components.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"

namespace structbreak {
namespace {

constexpr Index kMostCountedFactors = 8;
constexpr double kNegligibleComponent = 1e-14;

bool is_wide(const Matrix& data) { return data.cols() > data.rows(); }

Matrix smaller_gram(const Matrix& data) {
  require(std::min(data.rows(), data.cols()) <= kLargestUnitMatrix,
          "Factors are estimated only if the periods or the units number at most ",
          kLargestUnitMatrix, R"(. Use method = "bootstrap", or factors = false.)");
  return is_wide(data) ? product(data, data.transpose()) : cross_product(data, data);
}

}  // namespace

PrincipalComponents::PrincipalComponents(const Matrix& data)
    : data_(&data),
      gram_(symmetric_eigensystem(smaller_gram(data))),
      rank_((gram_.values.array() > kNegligibleComponent * gram_.values[0]).count()) {}

Index PrincipalComponents::factor_count() const {
  const Index size = gram_.values.size();
  const Index most = std::min(kMostCountedFactors, size / 2);
  if (rank_ <= most) return rank_;  // These leave nothing, so the criterion is minus infinity.
  const double penalty =
      (1 / static_cast<double>(data_->rows()) + 1 / static_cast<double>(data_->cols())) *
      std::log(static_cast<double>(size));
  const auto criterion = [&](Index count) {
    return std::log(gram_.values.segment(count, rank_ - count).sum()) +
           penalty * static_cast<double>(count);
  };
  Index best = 0;
  for (Index count = 1; count <= most; ++count) {
    if (criterion(count) < criterion(best)) best = count;
  }
  return best;
}

Matrix PrincipalComponents::loadings(Index count) const {
  if (!is_wide(*data_)) return gram_.vectors.leftCols(count);
  Matrix vectors = cross_product(*data_, gram_.vectors.leftCols(count));
  for (Index j = 0; j < count; ++j) vectors.col(j).normalize();
  return vectors;
}

}  // namespace structbreak
