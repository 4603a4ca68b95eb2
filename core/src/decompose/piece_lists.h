#pragma once

#include <convex_cover/geometries.h>

#include <vector>

#include "decompose/attempt.h"
#include "mesh/solids.h"

namespace convex_cover::detail::decomposing {

/// Convex polygons, each with the shapes that it overlaps, and the shapes that are in none.
struct PieceLists {
  Lists<Point> corners;
  Lists<std::uint32_t> sources;
  std::vector<std::uint32_t> skipped;
  double drift = 0;  ///< See Region.

  std::size_t size() const { return corners.size(); }
  void add(std::span<const Point> polygon, std::span<const std::uint32_t> shapes) {
    corners.add(polygon);
    sources.add(shapes);
  }
};

/// The pieces that overlap a solid. The others are of no use.
PieceLists listPieces(Attempt& attempt, const Solids& solids, Pace& pace);

}  // namespace convex_cover::detail::decomposing
