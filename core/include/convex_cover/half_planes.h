#pragma once

#include <convex_cover/point.h>

#include <span>
#include <vector>

namespace convex_cover {

/// The points with a x + b y <= c. (a, b) has unit length, to within rounding.
struct HalfPlane {
  double a;
  double b;
  double c;
};

/// One for each edge of a cover, given as Covers::corners() gives it, in the order of the edges. A
/// segment or a point gets four. c is rounded up, so that each holds exactly at every corner.
/// Throws std::invalid_argument if there is no corner, and std::range_error if c overflows.
std::vector<HalfPlane> halfPlanes(std::span<const Point> corners);

}  // namespace convex_cover
