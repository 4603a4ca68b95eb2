#pragma once

#include "outline/referee.h"

namespace convex_cover::detail::outlining {

struct Goal {
  std::size_t corners;      ///< 0 asks for as few as can be found.
  std::size_t ringCorners;  ///< The most in one ring.
};

/// Saves corners, the cheapest in area first, until the draft meets the goal or no move is left.
/// Near budgets share their way there, so a larger one stops earlier on the same way. Takes
/// O(n log n) where an edge has few neighbours.
void descend(Draft& draft, const Rules& rules, const Goal& goal, Pace& pace);

}  // namespace convex_cover::detail::outlining
