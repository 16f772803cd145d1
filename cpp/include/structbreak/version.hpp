#pragma once

namespace structbreak {

/// The version of the library. The build files read it from this line.
inline constexpr const char* kVersion = "0.1.0";

}  // namespace structbreak
