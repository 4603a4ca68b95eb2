#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mesh/pace.h"
#include "mesh/region.h"

// Parts of a large area that threads can take, each with a small mesh of its own.
namespace convex_cover::detail::meshing {

struct Tile {
  Box box;                            ///< Its outer sides are infinite.
  std::vector<std::uint32_t> places;  ///< Of the regions that may reach into it, rising.
  std::size_t vertices;               ///< Roughly.
};

/// Halves the plane again and again, until a tile has few vertices or every cut would cross many
/// edges. The tiles depend on the regions alone, and not on the threads.
std::vector<Tile> tilesOf(std::span<const Region> regions, std::size_t mostVertices, Pace& pace);

/// The part in the box. Where a side cuts an edge, the corner is rounded outwards along that side.
Region clipped(const Region& region, const Box& box, Pace& pace);

}  // namespace convex_cover::detail::meshing
