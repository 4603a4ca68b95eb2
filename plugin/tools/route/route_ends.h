#pragma once

#include "tools/crs/workspace.h"
#include "tools/reading/ids.h"

namespace convex_cover {

/// The places at one end of the routes.
struct RouteEnds {
  std::string parameter;
  std::vector<Point> points = {};
  IdColumn ids = {};

  /// For a message, such as `"Naxos" of TO`.
  std::string nameOf(std::size_t place) const;
};

/// The layer of the parameter `layer`, or else the one point of `point`, if the tool has that.
/// Nothing if neither is given.
std::optional<RouteEnds> readRouteEnds(const std::string& layer, const std::string& point,
                                       const Workspace& workspace, Run& run);

}  // namespace convex_cover
