#pragma once

#include <convex_cover/route.h>

#include <stdexcept>

#include "mesh/pace.h"
#include "mesh/region.h"

// The way into the mesh for the tools that work in the space between obstacles.
namespace convex_cover::detail::meshing {

/// Leaves room for a frame, and for the length of any route.
inline void requireModerate(const Box& box) {
  if (box.minX >= -1e300 && box.minY >= -1e300 && box.maxX <= 1e300 && box.maxY <= 1e300) return;
  throw std::invalid_argument("a coordinate is too large to draw a frame round it");
}

/// Strictly round the box, so that no shortest route reaches it. Throws as requireModerate() does.
Box frameRound(const Box& box);

/// Returns the number of vertices.
std::size_t includeAll(const Geometries& shapes, Box& box);

/// The rings of what outsideOf() gave, other than the frame, as closed lines.
Geometries shoresOf(const Region& outside, const Box& frame);

struct Enclosure {
  Region blocked;  ///< The obstacles with their margins, and what lies outside the boundary.
  Box frame;       ///< Strictly round the obstacles, the boundary and the extent.
  Geometries shores = {};  ///< The outline of the boundary's union, as closed lines.
};

/// Takes progress to `until`.
Enclosure enclose(const Geometries& obstacles, const RouterOptions& options, double until,
                  ThreadTeam& team);

}  // namespace convex_cover::detail::meshing
