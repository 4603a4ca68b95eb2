#pragma once

#include <span>
#include <vector>

#include "merging/pieces.h"
#include "support/box.h"
#include "support/sorting.h"

namespace convex_cover::detail {

/// The shapes' numbers in spatial order, keyed by their place. `shapes` empty means all of them.
Buffer<Keyed> spatialOrder(std::span<const Ring> rings, std::span<const Keyed> shapes, Crew& crew);

/// Cuts a spatial order into tiles of at most `tileSize`, along the cells of its curve so that
/// tiles hardly overlap. The cuts do not depend on the number of threads.
std::vector<std::span<const Keyed>> cutIntoTiles(std::span<const Keyed> order,
                                                 std::size_t tileSize);

struct Tile {
  Pieces pieces;
  Buffer<Box> boxes;  ///< Of the pieces, taken while their corners are in the cache.
  Box bounds = Box::empty();
  bool isSettled = false;  ///< No two of its pieces are within the gap.
};

/// The pieces of all tiles, with the flags that RayStage::run takes.
struct Seams {
  Pieces pieces;
  Buffer<std::uint8_t> isSuspect;
};

Seams joinTiles(std::vector<Tile> tiles, double gap, Crew& crew);

}  // namespace convex_cover::detail
