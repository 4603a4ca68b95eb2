#pragma once

#include <convex_cover/shapes.h>

#include "data/table.h"

// A fence is a set of convex polygons in WGS 84, whose coordinates are integer numbers of *steps*.
namespace convex_cover {

/// As MAVLink carries a longitude or a latitude.
inline constexpr double kStepsPerDegree = 1e7;

/// From the covers' CRS to WGS 84. Never empty: it fails if there is no way.
Transform fenceTransform(const Crs& crs, const Projections& projections);

/// A polygon round each row of `covers`, whose first value is its cover_id, with no more corners
/// than the cover has, or than `cornersIfFlat` for a segment or a point. Its edges are straight in
/// degrees, and hold those that were straight in the covers' CRS. Warns if polygons meet, and fails
/// for one that the edge of the map would cut. Takes the current phase.
Shapes drawFence(const Table& covers, const Transform& toWgs84, std::size_t cornersIfFlat,
                 Progress& progress);

}  // namespace convex_cover
