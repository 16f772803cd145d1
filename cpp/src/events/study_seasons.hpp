#pragma once
// The steps of a study that choose its seasons.
#include "events/study.hpp"

namespace structbreak {

/// A first choice, before any contest.
void sketch_seasons(Study& study, const FormOptions& options);

/// Chooses again beside the best model.
void reconsider_seasons(Study& study, const FormOptions& options);

/// Adds up to two changes in the seasonal pattern.
void find_pattern_changes(Study& study, const FormOptions& options);

}  // namespace structbreak
