#pragma once

#include <convex_cover/detail/ring_store.h>

#include "support/sorting.h"

namespace convex_cover::detail::spatial {

/// Whether the boxes overlap so much that a tree of them would tell nothing apart.
inline bool areCrowded(double areaOfAll, double areaOfBounds) {
  return areaOfAll > 4 * areaOfBounds;
}

/// An order that suits a RingTree: along a Hilbert curve, but from side to side where long rings
/// lie side by side. `scale` keeps areas in range. O(n log² n).
Buffer<Keyed> treeOrder(std::span<const Ring> rings, double scale, ThreadTeam& team);

}  // namespace convex_cover::detail::spatial
