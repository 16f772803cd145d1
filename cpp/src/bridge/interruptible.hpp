#pragma once
#include <memory>

#include "bridge/value.hpp"

namespace structbreak::bridge {

/// `call`, with the caller's `progress` polled every 50 ms however long a single step takes.
///
/// With large data the work runs on a thread of its own. If it is stopped, this returns at once and
/// leaves that thread to wind down, so `borrowed` must own the memory of the arrays in `given`.
Value interruptible_call(std::string_view name, const Record& given, const Caller& caller,
                         const std::shared_ptr<void>& borrowed);

/// Lets go of what stopped calls borrowed, once their threads have ended. Nothing else does, so a
/// wrapper can call this where it is safe to free its objects.
void release_stopped_calls();

}  // namespace structbreak::bridge
