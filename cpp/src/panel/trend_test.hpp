#pragma once
#include "structbreak/common_trend_break.hpp"

namespace structbreak {

/// The test of `test_common_trend_break`, on a checked panel whose common date is `break_index`.
TestResult pooled_slope_test(const PanelView& y, const TrendBreakOptions& options, double level,
                             Index break_index);

}  // namespace structbreak
