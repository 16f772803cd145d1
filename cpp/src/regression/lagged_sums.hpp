#pragma once
// The double sums of `ScoreProducts` when each date has its own bandwidth.
#include <functional>

#include "regression/score_products.hpp"
#include "structbreak/kernel.hpp"

namespace structbreak {

/// The series whose first autocorrelations choose the bandwidth are these times the residuals.
Matrix bandwidth_columns(const Design& design);

/// `plug_in_bandwidth` at each date, but at most T, in O(T) time for all.
Vector moving_bandwidths(const Design& design, const Candidates& dates, Kernel kernel,
                         const Simulation& simulation);

/// The number of lags, from 0, that the sums need. The QS kernel has no last one. In a long sample
/// it is cut where the rest would move a variance by about 4 parts in 10 million.
Index lags_that_matter(const Design& design, const Matrix& contrasts, const Candidates& dates,
                       Kernel kernel, double widest);

/// Gives `take` each date's place and sums, in order. A date takes O(`lags`) time.
void visit_lagged_sums(const Design& design, const Candidates& dates, Kernel kernel,
                       const Vector& bandwidths, Index lags, const Simulation& simulation,
                       const std::function<void(Index, const DoubleSums&)>& take);

}  // namespace structbreak
