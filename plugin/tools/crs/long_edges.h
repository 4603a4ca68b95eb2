#pragma once

#include "data/crs.h"
#include "geometry/wkb_reader.h"

// An edge is straight in the CRS that it was drawn in, and bends in any other.
namespace convex_cover {

struct Edge {
  std::size_t start;  ///< Its first vertex, among those of the feature.
  Point from;
  Point to;  ///< Beyond 180 degrees if the edge crosses the antimeridian.
  double metres;

  Point at(double share) const {
    return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
  }
};

/// A shorter edge bends by under 5 mm on any map that is true to the ground.
inline constexpr double kShortEdgeInMetres = 150;

/// followEdges() leaves a smaller bend alone.
inline constexpr double kIgnoredBendInMetres = 0.005;

/// About how long a unit of the CRS is, at most.
double metresInUnit(const Crs& crs);

/// In the order of their starts. One that seems to cross the antimeridian takes the short way.
std::vector<Edge> edgesLongerThan(double metres, const Parts& parts, const Crs& crs);

/// How far the moved edge strays from the line through its ends, in the units of the result.
double bendOf(const Edge& edge, const Transform& transform);

/// Inserts points in the parts, which have been moved to `crs` since the edges were taken, so that
/// their hulls hold each moved edge and pass it by at most 15 cm. A bend under 5 mm is left alone.
/// Parts with arc bands are wanted for their areas, and then each polygon holds its true area, and
/// each line is within 5 mm of its true course.
void followEdges(const std::vector<Edge>& edges, const Transform& transform, const Crs& crs,
                 Parts& parts);

}  // namespace convex_cover
