#pragma once

#include <vector>

#include "outline/plane.h"

namespace convex_cover::detail::outlining {

/// An edge of a region and a corner that it sees across free space, as indices of their points.
struct Facing {
  Id edge;
  Id corner;
};

/// One for each free triangle of the region's mesh that stands on an edge. `links` gets the two
/// corners of each edge of the mesh that crosses free space. The rings must not touch.
std::vector<Facing> findFacing(const Region& region, Pace& pace,
                               std::vector<Facing>* links = nullptr);

}  // namespace convex_cover::detail::outlining
