#pragma once

#include <span>
#include <vector>

#include "merging/atoms.h"
#include "merging/merge_forest.h"
#include "support/thread_team.h"

namespace convex_cover::detail {

/// What the first stage leaves of a tile. All tiles are held beside all shapes, so it is small.
struct TileCovers {
  std::vector<std::uint32_t> leaves;  ///< One leaf of each cover's tree.
  std::vector<bool> isShape;          ///< For each cover: its ring is its shape's own.
  std::vector<Ring> otherRings;       ///< Of the others, in order.
  Box bounds = Box::empty();
  bool isSettled = false;  ///< No two of the covers are within the gap.
};

/// The atoms of all tiles, with the flags that RayStage::run takes.
struct Seams {
  Atoms atoms;
  Buffer<std::uint8_t> isSuspect;
};

/// Strings the tiles' covers together, in the tiles' order.
Seams joinTiles(std::span<const TileCovers> tiles, std::span<const Ring> shapes,
                const MergeForest& forest, double gap, ThreadTeam& team);

}  // namespace convex_cover::detail
