#pragma once

#include <cstdint>

namespace convex_cover::detail {

#ifdef CONVEX_COVER_COUNT_STEPS
/// Predicate calls and node visits on this thread. Only the growth test's build counts them.
inline thread_local std::uint64_t stepCount = 0;
inline void countSteps(std::uint64_t steps = 1) {
  stepCount += steps;
}
#else
inline void countSteps(std::uint64_t /*steps*/ = 1) {}
#endif

}  // namespace convex_cover::detail
