#pragma once

#include <convex_cover/shapes.h>

#include <string>

namespace convex_cover {

/// A QGroundControl plan with no waypoints, and each polygon of a fence as an exclusion zone.
std::string planFile(const Shapes& fence);

}  // namespace convex_cover
