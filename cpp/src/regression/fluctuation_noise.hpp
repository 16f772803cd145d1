#pragma once
#include <string>

#include "fitting/rival.hpp"
#include "structbreak/fluctuation.hpp"

namespace structbreak {

/// The errors of a fluctuation test, as they look once any breaks are taken out.
struct FluctuationNoise {
  FluctuationNoise(const Design& design, const FluctuationOptions& options);

  SearchSpace space;
  Rival rival;
  Index order;
  Vector innovations;
  // These two are checked for the CUSUM of squares alone.
  bool clusters = false;
  bool might_cluster = false;
  std::string misfit;  ///< Completes "The residuals ..."; empty if the published law fits.
};

}  // namespace structbreak
