#pragma once
// Least-squares dates by way of a penalty for each break. A partition that is best under some
// penalty is also the best with its number of breaks. Sums of squares and penalties are in the
// units of `Design::residuals`.
#include <functional>
#include <map>
#include <optional>

#include "fitting/design.hpp"
#include "numeric/penalised.hpp"

namespace structbreak {

/// The minimum of SSR + `penalty` x breaks. With fixed terms it comes from a local search.
Partition penalised_partition(const Design& design, double penalty, Index min_size,
                              const Simulation& simulation);

/// A criterion of the number of breaks and the SSR, which rises with the SSR.
using CountCriterion = std::function<double(Index breaks, double ssr)>;

/// Finds the best partitions for a few counts among many, without those for the rest. The design
/// has no fixed terms. A search gives nothing where `date_breaks` would be the quicker.
class PenaltySearch {
 public:
  PenaltySearch(const Design& design, Index min_size, const Simulation& simulation);

  std::optional<Partition> with_count(Index breaks);

  /// Of the counts 0..`most`, the one with the least criterion.
  std::optional<Partition> best_by(const CountCriterion& criterion, Index most);

 private:
  /// Tries one penalty that may give `breaks`, or settles that count. False if it gives up.
  bool step_towards(Index breaks);
  [[nodiscard]] double least_possible_ssr(Index breaks) const;

  const Design& design_;
  Index min_size_;
  const Simulation& simulation_;
  std::map<Index, Partition> hull_;     // Those that some penalty gave.
  std::map<Index, Partition> settled_;  // Those too, and any between them.
  std::map<double, double> minima_;     // The penalised SSR, by penalty.
};

}  // namespace structbreak
