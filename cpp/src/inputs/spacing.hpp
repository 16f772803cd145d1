#pragma once
// Where rising dates first stop being evenly spaced: the place of the date before the gap.
#include <optional>

#include "structbreak/types.hpp"

namespace structbreak {

/// For counts of periods, and for years, which may have decimals.
std::optional<Index> first_skip(const Vector& periods);

/// For seconds since 1970. Weekends and holidays among business days, the lengths of months and
/// daylight saving are no gaps.
std::optional<Index> first_uneven_stamp(const Vector& seconds);

}  // namespace structbreak
