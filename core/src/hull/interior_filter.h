#pragma once

#include <convex_cover/detail/buffer.h>
#include <convex_cover/point.h>

#include <span>

namespace convex_cover::detail {

/// Vertices with the same hull, less the runs whose box lies in the hull of a sample. Along a real
/// ring that is most of them, at a few cycles each.
Buffer<Point> dropInteriorRuns(std::span<const Point> vertices);

/// Fills `kept` with the vertices, less most of those that are certainly no corner of their hull.
/// O(n), and far cheaper for each vertex than sorting.
void dropInterior(std::span<const Point> vertices, Buffer<Point>& kept);

}  // namespace convex_cover::detail
