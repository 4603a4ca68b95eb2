#pragma once

#include <functional>

#include "mesh/overlay.h"
#include "mesh/tolerance.h"

namespace convex_cover::detail::meshing {

/// Which corners a region is to lose, by gaining triangles on its outline.
struct EarRules {
  /// Whether to drop reflex corners.
  bool fillsNotches;

  /// Where more convex corners follow each other, edges are dropped: their neighbours are extended
  /// until they meet.
  std::size_t longestRun;

  /// Whether the region may gain a triangle. If one of its corners is new, it is the second.
  std::function<bool(const Triangle&)> allows;
};

/// Makes the moves that add the least area first. The result holds the region, and is tangled
/// unless it is the same.
Region withEars(const Region& region, const EarRules& rules, Pace& pace);

}  // namespace convex_cover::detail::meshing
