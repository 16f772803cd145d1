#include "events/texture.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

constexpr Index kShortestFlat = 6;
constexpr Index kFewestShocks = 20;

double grid_of(Vector values) {
  double* const end = values.data() + values.size();
  std::sort(values.data(), end);
  const auto distinct = std::unique(values.data(), end) - values.data();
  if (2 * distinct > values.size()) return 0;
  return (values.segment(1, distinct - 1) - values.head(distinct - 1)).minCoeff();
}

}  // namespace

Texture texture_of(const VectorView& y) {
  const Index nobs = y.size();
  std::vector<Span> runs{{0, 0}};
  for (Index t = 1; t < nobs; ++t) {
    if (y[t] != y[t - 1]) runs.push_back({t, t});
    runs.back().last = t;
  }
  const auto length = [](Span run) { return run.last - run.first + 1; };
  const auto count = static_cast<Index>(runs.size());
  const Index brief =
      std::count_if(runs.begin(), runs.end(), [&](Span run) { return length(run) < 3; });
  Texture texture;
  texture.flat.assign(nobs, false);
  texture.shocks = nobs - 1;
  texture.stepwise = count <= 2 + nobs / 20 || (5 * count <= nobs && brief == 0 && count <= 250);
  if (texture.stepwise) return texture;
  texture.grid = grid_of(y);
  Vector moves(count - 1);
  for (Index i = 1; i < count; ++i)
    moves[i - 1] = std::abs(y[runs[i].first] - y[runs[i].first - 1]);
  texture.coarse = median_of(moves) < 2.5 * texture.grid;
  if (texture.coarse) return texture;
  // In rounded data, a run of ties can be chance.
  const double ties = 1 - static_cast<double>(count) / static_cast<double>(nobs);
  for (const Span run : runs) {
    const double others =
        std::max(ties - static_cast<double>(length(run) - 1) / static_cast<double>(nobs), 0.0);
    const double chance =
        static_cast<double>(nobs) * std::pow(others, static_cast<double>(length(run) - 1));
    if (length(run) < kShortestFlat || chance > 0.01) continue;
    texture.runs.push_back(run);
    for (Index t = run.first + 2; t <= run.last && texture.shocks > kFewestShocks; ++t) {
      texture.flat[t] = true;
      --texture.shocks;
    }
  }
  return texture;
}

}  // namespace structbreak
