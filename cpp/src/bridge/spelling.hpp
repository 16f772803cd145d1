#pragma once
#include <string>
#include <string_view>

#include "bridge/value.hpp"

namespace structbreak::bridge {

/// The core writes advice as `diagonal = true`, `trim = 0.2` or `missing = "drop"`, which reads
/// well in C++. Where the name is an option in the catalogue, this spells it as the caller would
/// type it.
std::string spelled(std::string_view sentence, Language language);

}  // namespace structbreak::bridge
