#pragma once
// The whole public interface.
#include "structbreak/date_interval.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/errors.hpp"
#include "structbreak/fluctuation.hpp"
#include "structbreak/long_run_variance.hpp"
#include "structbreak/mean_shift.hpp"
#include "structbreak/multiple_breaks.hpp"
#include "structbreak/regression_break.hpp"
#include "structbreak/result.hpp"
#include "structbreak/simulation.hpp"
#include "structbreak/types.hpp"
#include "structbreak/version.hpp"
