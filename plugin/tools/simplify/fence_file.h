#pragma once

#include <convex_cover/shapes.h>

#include <string>

namespace convex_cover {

enum class FenceFormat {
  kPlan,      ///< QGroundControl's, with no waypoints.
  kWaypoints  ///< QGC WPL 110, for ArduPilot's tools.
};

/// By the suffix. Fails for one that promises a format of some other kind.
FenceFormat fenceFormatOf(const std::string& path);

/// Each polygon of the fence is an exclusion zone.
std::string fenceFile(const Shapes& fence, FenceFormat format);

}  // namespace convex_cover
