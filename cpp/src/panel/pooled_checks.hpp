#pragma once
// What `panel_breaks` refuses, and what it warns of.
#include "numeric/partition.hpp"
#include "panel/pooled_fit.hpp"

namespace structbreak {

/// Fewer units leave the signs too few patterns for a p-value of 5%.
inline constexpr Index kFewestBootstrapUnits = 6;

/// The periods, the most breaks and the shortest regime, after checking the options and the size.
PartitionShape pooled_shape(const PooledPanel& panel, const PanelBreaksOptions& options,
                            std::vector<std::string>& notes);

/// A rough time for one draw of the tests.
double seconds_a_signed_draw(const PooledPanel& panel, const PartitionShape& shape);

/// @throws InputError unless every slope is identified, and noise is left.
void check_stable_fit(const PooledPanel& panel, const PooledFit& stable);

/// Notes missing cells and few units, and lists those that dominate.
/// @throws InputError if the units are too few for the tests that were asked for.
void review_units(const PooledPanel& panel, const PooledFit& stable, const PartitionShape& shape,
                  const PanelBreaksOptions& options, PanelBreaksResult& result);

}  // namespace structbreak
