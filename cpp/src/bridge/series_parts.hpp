#pragma once
#include "bridge/variance_parts.hpp"
#include "structbreak/mean_shift.hpp"

namespace structbreak::bridge {

inline MeanShiftOptions read_mean_shift_options(const Arguments& arguments) {
  MeanShiftOptions options;
  read_tuning(arguments, options);
  arguments.read("statistic", options.statistic);
  arguments.read("variance", options.variance);
  arguments.read("trim", options.trim);
  arguments.read("b", options.b);
  arguments.read("pvalue", options.pvalue);
  options.simulation = arguments.simulation();
  return options;
}

}  // namespace structbreak::bridge
