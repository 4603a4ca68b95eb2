#pragma once

#include <algorithm>
#include <span>

#include "data/crs.h"

namespace convex_cover {

/// The least and the greatest length on a map of one metre on the ground, over some places and all
/// directions, in metres.
struct MapScale {
  double least = 1;
  double greatest = 1;

  double error() const { return std::max(1 - least, greatest - 1); }
};

/// `places` are in `from`, and `map` is projected. The error is infinite if the map cannot show
/// one of them. A local grid is taken at its word.
MapScale measureScale(const Crs& map, std::span<const Point> places, const Crs& from,
                      const Projections& projections);

}  // namespace convex_cover
