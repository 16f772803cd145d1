#pragma once
#include <optional>

#include "structbreak/persistence.hpp"

namespace structbreak {

/// The limit law of the LM statistic that checked `options` describe (Kurozumi 2005, Theorems 1 to
/// 3), on 1,000 steps. `statistic` is set for an unknown date, `fraction` for a known one, and
/// `thetas` with quasi-differencing.
Law lm_limit_law(const PersistenceOptions& options, std::optional<double> fraction);

}  // namespace structbreak
