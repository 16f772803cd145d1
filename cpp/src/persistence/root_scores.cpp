#include "persistence/root_scores.hpp"

#include <cmath>

#include "numeric/messages.hpp"
#include "numeric/orthogonal_basis.hpp"

namespace structbreak {

std::array<double, 2> root_scores(const VectorView& u, Index date, Index lags, bool demeaned) {
  constexpr double kVanishingShare = 1e-13;
  const Index rows = u.size() - lags - 1;
  const Vector steps = u.tail(u.size() - 1) - u.head(u.size() - 1);
  Matrix lagged(rows, lags);
  for (Index j = 0; j < lags; ++j) lagged.col(j) = steps.segment(lags - j - 1, rows);
  const OrthogonalBasis basis(std::move(lagged));
  Vector shocks = steps.tail(rows);
  if (!basis.collinear) basis.remove_from(shocks);
  require(!basis.collinear && shocks.squaredNorm() > kVanishingShare * steps.squaredNorm(), "The ",
          lags, " lagged differences of y are collinear or fit exactly. Use fewer lags.");
  const double deviation = shocks.norm() / std::sqrt(static_cast<double>(rows));
  const auto score = [&](Index first, Index count) {
    const auto given = u.segment(lags + first, count);
    const Vector levels = given.array() - (demeaned ? given.mean() : 0);
    require(levels.squaredNorm() > kVanishingShare * given.squaredNorm(), "With a change after ",
            Observation{date - 1}, " a regime is constant. Choose another date.");
    return levels.dot(shocks.segment(first, count)) / (deviation * levels.norm());
  };
  const Index early = date - lags - 1;
  return {score(0, early), score(early, rows - early)};
}

}  // namespace structbreak
