#pragma once

#include "outline/referee.h"

// Rectangles that join the shapes before the search, which then holds them as it does the shapes.
namespace convex_cover::detail::outlining {

/// A tiny square on each point at which the rings touch.
std::vector<Region> patchesWhereTouching(const Walls& rings, const Chart& chart, Pace& pace);

struct Bridges {
  std::vector<Region> rectangles;

  /// If there are none: how many polygons there are, and the least distance between two that are
  /// within the gap.
  std::size_t polygonCount = 0;
  std::optional<double> narrowest;
};

/// The shortest bridges that avoid the barriers and leave no two polygons within the gap, and at
/// most so many polygons. They may touch others, so ask again until none are left.
Bridges findBridges(const Region& region, const Rules& rules, std::size_t mostPolygons, Pace& pace);

}  // namespace convex_cover::detail::outlining
