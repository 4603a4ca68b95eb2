#pragma once

#include <convex_cover/point.h>

#include <span>

namespace convex_cover {

/// Of a convex polygon given counter-clockwise; 0 for a segment or a point. Rounded.
double area(std::span<const Point> corners);

/// The way round the corners, so twice the length of a segment. Rounded.
double perimeter(std::span<const Point> corners);

/// The mean of the corners, which lies in their hull. Rounded.
Point centre(std::span<const Point> corners);

/// Whether the ring, closed or not and in either direction, runs once round its own convex hull.
/// Repeated and collinear vertices are allowed; a ring with no area counts as convex. Exact.
/// Throws std::invalid_argument if it is empty or a coordinate is not finite.
bool isConvex(std::span<const Point> ring);

}  // namespace convex_cover
