#include "regression/split_draws.hpp"

#include <algorithm>

#include "fitting/split_fit.hpp"
#include "fitting/splits.hpp"
#include "numeric/lanes.hpp"

namespace structbreak {

SplitMaps::SplitMaps(const Design& design, const Candidates& dates, const Simulation& simulation)
    : design_(design), dates_(dates), maps_(parameters() * design.breaking(), dates.count()) {
  // The late regime's scores are minus the early one's, and the fixed terms have none.
  const Index breaking = design.breaking();
  Matrix signs = Matrix::Zero(parameters(), breaking);
  signs.topRows(breaking).diagonal().setConstant(1);
  signs.middleRows(breaking, breaking).diagonal().setConstant(-1);
  scan_splits(design.nobs(), dates, RegimeFit(design), RegimeFit(design), simulation, [&] {
    return [&, fit = SplitFit(design)](Index k, const RegimeFit& early,
                                       const RegimeFit& late) mutable {
      fit.solve(k, early.fit(), late.fit());
      Matrix map = signs;
      fit.apply_inverse(map);
      std::copy_n(map.data(), map.size(), maps_.col(k - dates.first).data());
    };
  });
}

SplitDraw::SplitDraw(const SplitMaps& maps)
    : maps_(maps),
      parameters_(maps.parameters(), maps.dates().count()),
      scores_(maps.design().breaking()) {}

const Vector& SplitDraw::fit(Vector& y) {
  const Design& design = maps_.design();
  const Matrix& basis = design.basis();
  const Candidates& dates = maps_.dates();
  const Index nobs = design.nobs();
  const Index breaking = design.breaking();
  const Index size = maps_.parameters();
  design.remove_fit(y);
  for (Index a = 0; a < breaking; ++a) scores_[a] = dot(basis.col(a).data(), y.data(), dates.first);
  Index best = dates.first;
  double most = -1;
  for (Index date = dates.first; date <= dates.last; ++date) {
    const double* map = maps_.at(date);
    double* own = parameters_.col(date - dates.first).data();
    for (Index i = 0; i < size; ++i) {
      double sum = 0;
      for (Index a = 0; a < breaking; ++a) sum += map[a * size + i] * scores_[a];
      own[i] = sum;
    }
    double explained = 0;
    for (Index a = 0; a < breaking; ++a) {
      explained += scores_[a] * (own[a] - own[breaking + a]);
      scores_[a] += basis(date, a) * y[date];
    }
    if (explained > most) best = date;
    most = std::max(most, explained);
  }
  residuals_ = y;
  const double* own = parameters_at(best);
  for (Index term = 0; term < design.size(); ++term) {
    const double* x = basis.col(term).data();
    subtract_multiple(residuals_.data(), own[term < breaking ? term : breaking + term], x, best);
    subtract_multiple(residuals_.data() + best, own[breaking + term], x + best, nobs - best);
  }
  return residuals_;
}

}  // namespace structbreak
