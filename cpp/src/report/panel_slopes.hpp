#pragma once
// The part of a panel's report that concerns its slopes.
#include "report/inquiry.hpp"

namespace structbreak {

/// Holds fixed the regressors that stay constant for long in most units, if any other is left.
Examined with_dummies_fixed(Inquiry& inquiry, const Examined& data);

/// Tests the slopes that the units share and, where the panel allows, each unit's own.
void report_slopes(Inquiry& inquiry, const Examined& data);

}  // namespace structbreak
