#pragma once

#include <convex_cover/point.h>

#include <vector>

namespace convex_cover {

/// Appends points whose hull, with `start` and `end`, holds the circular arc through the three and
/// exceeds its hull's area by under 1%. Equal ends mean the circle whose diameter ends at `middle`.
/// They lie outside the arc, in order along it. Three points in a line give only `middle`.
void appendArcCover(Point start, Point middle, Point end, std::vector<Point>& points);

/// A thin ring round the arc: from `start` along appendArcCover()'s points to `end`, and back along
/// the inside. Empty if the three lie in a line.
std::vector<Point> arcBand(Point start, Point middle, Point end);

}  // namespace convex_cover
