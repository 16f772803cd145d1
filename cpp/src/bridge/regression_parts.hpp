#pragma once
// What the calls of all regression methods share.
#include "bridge/arguments.hpp"
#include "bridge/records.hpp"
#include "structbreak/regressors.hpp"

namespace structbreak::bridge {

/// From the matrices `x` and `fixed`, and `intercept`.
inline Regressors read_regressors(const Arguments& arguments) {
  Regressors regressors;
  arguments.read("x", regressors.breaking);
  arguments.read("fixed", regressors.fixed);
  arguments.read("intercept", regressors.intercept);
  return regressors;
}

inline void put_terms(Record& record, const Terms& terms) {
  put(record, "breaking_terms", terms.breaking);
  put(record, "fixed_terms", terms.fixed);
}

}  // namespace structbreak::bridge
