#pragma once

#include <span>
#include <vector>

#include "support/box.h"
#include "support/sorting.h"

namespace convex_cover::detail {

/// The point that stands for a ring in a spatial order.
inline Point middleOf(const Ring& ring) {
  const Point a = ring.points[0];
  const Point b = ring.points[ring.greatest];
  return {a.x / 2 + b.x / 2, a.y / 2 + b.y / 2};
}

/// The shapes' numbers in spatial order, keyed by their place. `shapes` empty means all of them.
Buffer<Keyed> spatialOrder(std::span<const Ring> rings, std::span<const Keyed> shapes,
                           ThreadTeam& team, double gap = 0);

/// Cuts a spatial order into tiles of at most `tileSize`, along the cells of its curve so that
/// tiles hardly overlap. The cuts do not depend on the number of threads.
std::vector<std::span<const Keyed>> cutIntoTiles(std::span<const Keyed> order,
                                                 std::size_t tileSize);

}  // namespace convex_cover::detail
