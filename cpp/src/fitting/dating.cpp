// The dates that minimise the SSR of y on breaking terms X and fixed terms Z (Bai and Perron 2003).
// Without Z the SSR adds over regimes, and one dynamic programme gives every number of breaks
// (`pure_partitions`). With Z it does not add, but it does once Z's coefficients g are held: the
// dates given g are those of y - Z g on X alone. `AlternatingSearch` takes dates and g in turn, and
// neither step can raise the SSR. One break needs no search, since `split_ssr` tries each date.
// g is `fixed` and y - Z g is `rest`. On the design's basis, g = 0 is the fit with no break.
#include "fitting/dating.hpp"

#include <utility>

#include "fitting/split_fit.hpp"
#include "numeric/mean_partition.hpp"
#include "numeric/products.hpp"
#include "numeric/regression_partition.hpp"

namespace structbreak {
namespace {

/// Dates a model in which the first `terms` terms break and there are no others.
std::vector<Partition> pure_partitions(const Design& design, const VectorView& y, Index start,
                                       Index terms, Index breaks, Index min_size,
                                       const Simulation& simulation) {
  // An exact fit leaves only rounding error, which must not decide between dates.
  const double negligible = 1e-26 * y.squaredNorm();
  if (terms == 1 && design.constant() == 0) {
    return mean_partitions(y, breaks, min_size, negligible, simulation);
  }
  return regression_partitions(y, design.basis().block(start, 0, y.size(), terms), breaks, min_size,
                               negligible, simulation);
}

/// Bai and Perron's (2003) search for partial change: date the breaking terms given the fixed
/// coefficients, refit those given the dates, and repeat while the fit improves.
class AlternatingSearch {
 public:
  AlternatingSearch(const Design& design, Index min_size, const Simulation& simulation)
      : design_(design), min_size_(min_size), simulation_(simulation) {}

  [[nodiscard]] std::vector<Partition> dates_given(const Vector& fixed, Index breaks) const {
    const Vector rest =
        design_.residuals() - product(design_.basis().rightCols(design_.fixed()), fixed);
    return pure_partitions(design_, rest, 0, design_.breaking(), breaks, min_size_, simulation_);
  }

  [[nodiscard]] Partition descend(std::vector<Index> breaks) const {
    const auto count = static_cast<Index>(breaks.size());
    SplitFit fit(design_, count, Deficiency::kAllow);
    fit.solve(breaks);
    Partition best{std::move(breaks), fit.ssr()};
    while (true) {
      breaks = dates_given(fit.parameters().tail(design_.fixed()), count).back().breaks;
      if (breaks == best.breaks) return best;
      fit.solve(breaks);
      if (!(fit.ssr() < (1 - 1e-12) * best.ssr)) return best;
      best = {std::move(breaks), fit.ssr()};
    }
  }

  /// The dates that follow from the fixed coefficients at `breaks`.
  [[nodiscard]] std::vector<Index> redated(const std::vector<Index>& breaks) const {
    const auto count = static_cast<Index>(breaks.size());
    SplitFit fit(design_, count, Deficiency::kAllow);
    fit.solve(breaks);
    return dates_given(fit.parameters().tail(design_.fixed()), count).back().breaks;
  }

 private:
  const Design& design_;
  Index min_size_;
  const Simulation& simulation_;
};

std::vector<Partition> partial_partitions(const Design& design, Index breaks, Index min_size,
                                          const Simulation& simulation) {
  std::vector<Partition> partitions{{{}, design.residuals().squaredNorm()}};
  if (breaks == 0) return partitions;
  const Vector ssr =
      split_ssr(design, {min_size, design.nobs() - min_size}, simulation, Deficiency::kAllow);
  const Index best = earliest_minimum(ssr.data(), ssr.size());
  partitions.push_back({{min_size + best}, ssr[best]});
  if (breaks == 1) return partitions;

  // Two starts: the dates at which every term breaks, and the coefficients with no break.
  const AlternatingSearch search(design, min_size, simulation);
  const auto all_break =
      pure_partitions(design, design.residuals(), 0, design.size(), breaks, min_size, simulation);
  const auto unbroken = search.dates_given(Vector::Zero(design.fixed()), breaks);
  for (Index count = 2; count <= breaks; ++count) {
    Partition first = search.descend(search.redated(all_break[count].breaks));
    Partition second = search.descend(unbroken[count].breaks);
    partitions.push_back(std::move(second.ssr < (1 - 1e-12) * first.ssr ? second : first));
  }
  return partitions;
}

void check_dating_time(const Design& design, const PartitionShape& shape) {
  constexpr double kRoundsPerCount = 6;
  const bool pruned = design.breaking() == 1 && design.constant() == 0;
  double seconds = pruned ? 0 : regression_search_seconds(shape, design.breaking());
  if (design.fixed() > 0) {
    seconds = seconds * kRoundsPerCount * static_cast<double>(shape.breaks - 1) +
              regression_search_seconds(shape, design.size());
  }
  check_search_time(seconds, shape,
                    "With regressors the time grows as the square of the sample: average the data "
                    "to a lower frequency, take a part of the sample, or raise the trim.");
}

}  // namespace

std::vector<Partition> date_breaks(const Design& design, Index breaks, Index min_size,
                                   const Simulation& simulation) {
  check_dating_time(design, {design.nobs(), breaks, min_size});
  if (design.fixed() > 0) return partial_partitions(design, breaks, min_size, simulation);
  return pure_partitions(design, design.residuals(), 0, design.size(), breaks, min_size,
                         simulation);
}

Index split_regime(const Design& design, const Vector& residuals, Index start, Index end,
                   Index min_size) {
  const auto partitions = pure_partitions(design, residuals.segment(start, end - start), start,
                                          design.breaking(), 1, min_size, {});
  return start + partitions[1].breaks[0];
}

}  // namespace structbreak
