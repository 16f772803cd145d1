#include "inputs/panel_checks.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "numeric/lanes.hpp"
#include "numeric/messages.hpp"

namespace structbreak {
namespace {

[[noreturn]] void fail_missing(const PanelView& panel, std::string_view name, Index period,
                               Index unit) {
  Index in_all = 0;
  Index in_period = 0;
  for (Index i = 0; i < panel.units; ++i) {
    for (Index t = 0; t < panel.periods; ++t) in_all += std::isnan(panel(t, i)) ? 1 : 0;
    in_period += std::isnan(panel(period, i)) ? 1 : 0;
  }
  fail(name, " is missing for ", Unit{unit}, " at ", Observation{period}, " (", in_all,
       " missing in all), but the panel must be balanced. ",
       in_period == panel.units ? R"(No unit has that date: remove it, or use missing = "drop".)"
                                : kBalanceAdvice,
       kUnbalancedAdvice);
}

void report_first_gap(const PanelView& panel, std::string_view name) {
  for (Index i = 0; i < panel.units; ++i) {
    for (Index t = 0; t < panel.periods; ++t) {
      if (std::isnan(panel(t, i))) fail_missing(panel, name, t, i);
      require(std::isfinite(panel(t, i)), name, " is infinite for ", Unit{i}, " at ",
              Observation{t}, ". Check for a division by zero or the log of zero.");
    }
  }
}

}  // namespace

double line_magnitude(const double* values, Index count, Index stride) {
  return vectorized([=]() STRUCTBREAK_INLINE_LAMBDA {
    Lanes top = 0.0;
    Lanes zero = 0.0;
    const auto take = [&](const Lanes& x) STRUCTBREAK_INLINE_LAMBDA {
      top = lane_max(lane_max(x, -x), top);
      zero += x * 0.0;
    };
    Index i = 0;
    for (; stride == 1 && i + kLanes <= count; i += kLanes) take(Lanes::load(values + i));
    for (; i < count; ++i) take(values[i * stride]);
    return std::max({top[0], top[1], top[2], top[3]}) + lane_sum(zero);
  });
}

double checked_magnitude(const PanelView& panel, std::string_view name) {
  require(panel.units > 0, name, " has no units.");
  const bool by_unit =
      panel.units == 1 || std::abs(panel.period_stride) <= std::abs(panel.unit_stride);
  double largest = 0;
  for (Index line = 0; line < (by_unit ? panel.units : panel.periods); ++line) {
    const double top = by_unit ? line_magnitude(panel.data + line * panel.unit_stride,
                                                panel.periods, panel.period_stride)
                               : line_magnitude(panel.data + line * panel.period_stride,
                                                panel.units, panel.unit_stride);
    if (std::isnan(top)) report_first_gap(panel, name);
    largest = std::max(largest, top);
  }
  return largest;
}

}  // namespace structbreak
