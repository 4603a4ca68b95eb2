#pragma once

#include <string>
#include <vector>

#include "data/crs.h"

// A fence is a set of polygons in WGS 84, whose coordinates are integer numbers of *steps*.
namespace convex_cover {

/// As MAVLink carries a longitude or a latitude.
inline constexpr int kFenceDecimals = 7;
inline constexpr double kStepsPerDegree = 1e7;

/// To WGS 84. Never empty: it fails if there is no way.
Transform fenceTransform(const Crs& crs, const Projections& projections);

struct FenceZone {
  std::vector<Point> corners;  ///< Counter-clockwise, and not closed.
  bool isInclusion = false;
};

enum class FenceFormat {
  kPlan,      ///< QGroundControl's, with no waypoints.
  kWaypoints  ///< QGC WPL 110, for ArduPilot's tools.
};

/// By the suffix. Fails for one that promises a format of some other kind.
FenceFormat fenceFormatOf(const std::string& path);

std::string fenceFile(const std::vector<FenceZone>& zones, Point home, FenceFormat format);

}  // namespace convex_cover
