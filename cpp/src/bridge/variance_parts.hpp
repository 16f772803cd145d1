#pragma once
// What the calls that estimate a long-run variance share.
#include "bridge/arguments.hpp"
#include "structbreak/long_run_variance.hpp"

namespace structbreak::bridge {

inline void read_tuning(const Arguments& arguments, VarianceTuning& tuning) {
  arguments.read("lags", tuning.lags);
  arguments.read("max_lags", tuning.max_lags);
  arguments.read("kernel", tuning.kernel);
  arguments.read("bandwidth", tuning.bandwidth);
  arguments.read("smoothing", tuning.smoothing);
}

}  // namespace structbreak::bridge
