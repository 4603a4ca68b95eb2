#pragma once

#include "support/scene.h"

// The definitions, followed word for word in whole numbers. It shares no code with the core.
namespace convex_cover::testing::oracle {

/// The sign of (b - a) × (d - c).
int cross(Point a, Point b, Point c, Point d);

/// Counter-clockwise from the least corner.
Vertices hull(const Vertices& points);

/// The hull of the points, or of the corners of their box.
Vertices enclosure(const Vertices& points, CoverShape shape);

bool contains(const Vertices& convex, Point p);
bool areWithin(const Vertices& convexA, const Vertices& convexB, double gap);

/// The sign of the distance from p to the line ab, less `distance`.
int compareLineDistance(Point p, Point a, Point b, double distance);

/// Merges any two enclosures of one group that are within the gap, until there are none.
std::vector<PlainCover> cover(const Scene& scene, double gap = 0,
                              std::span<const std::uint32_t> groups = {},
                              CoverShape shape = CoverShape::kHull);

}  // namespace convex_cover::testing::oracle
