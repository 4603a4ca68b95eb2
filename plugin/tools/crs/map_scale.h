#pragma once

#include <algorithm>
#include <vector>

#include "data/crs.h"

namespace convex_cover {

/// Where a map must be true: within some metres of some places.
struct Region {
  std::vector<Point> places;
  Crs crs;
  double reach = 0;
};

/// The least and the greatest length on a map of one metre on the ground, over some places and all
/// directions, in metres.
struct MapScale {
  double least = 1;
  double greatest = 1;

  double error() const { return std::max(1 - least, greatest - 1); }
};

/// `map` is projected. The error is infinite if it cannot show all of the region. A local grid is
/// taken at its word.
MapScale measureScale(const Crs& map, const Region& region, const Projections& projections);

}  // namespace convex_cover
