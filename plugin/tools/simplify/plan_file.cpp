#include "tools/simplify/plan_file.h"

#include <algorithm>
#include <cmath>

#include "support/text.h"
#include "tools/simplify/fence.h"

namespace convex_cover {
namespace {

/// QGroundControl multiplies by 1e7 and truncates. The nearest double would often lose a step.
std::string degreesOf(double steps) {
  double degrees = steps / kStepsPerDegree;
  while (std::trunc(degrees * kStepsPerDegree) != steps) {
    degrees = std::nextafter(degrees, 2 * degrees);
  }
  return shortestDigits(degrees);
}

std::string latitudeAndLongitude(Point p) {
  return degreesOf(p.y) + ", " + degreesOf(p.x);
}

/// Clockwise and not closed. QGroundControl loads a polygon only at version 1, in a fence at 2.
std::string exclusionZone(std::span<const Point> corners) {
  std::vector<std::string> points;
  for (auto corner = corners.rbegin(); corner != corners.rend(); ++corner) {
    points.push_back("\n        [" + latitudeAndLongitude(*corner) + ']');
  }
  return "\n      {\"version\": 1, \"inclusion\": false, \"polygon\": [" + join(points, ",") + "]}";
}

/// A plan must have a home. This one is just west of all the zones, as far as the map goes.
Point homeBeside(const Shapes& fence) {
  if (fence.size() == 0) return {0, 0};
  Point west = fence.corners(0)[0];
  for (std::size_t i = 1; i < fence.size(); ++i) west = std::min(west, fence.corners(i)[0]);
  return {std::max(west.x - kStepsPerDegree / 1000, -180 * kStepsPerDegree), west.y};
}

}  // namespace

std::string planFile(const Shapes& fence) {
  std::vector<std::string> zones;
  zones.reserve(fence.size());
  for (std::size_t i = 0; i < fence.size(); ++i) zones.push_back(exclusionZone(fence.corners(i)));
  // Type 0 is MAVLink's generic autopilot, and its generic vehicle.
  return R"({
  "fileType": "Plan",
  "version": 1,
  "groundStation": "Convex Cover",
  "mission": {
    "version": 2,
    "firmwareType": 0,
    "vehicleType": 0,
    "cruiseSpeed": 15,
    "hoverSpeed": 5,
    "globalPlanAltitudeMode": 1,
    "plannedHomePosition": [)" +
         latitudeAndLongitude(homeBeside(fence)) + R"(, 0],
    "items": []
  },
  "rallyPoints": {"version": 2, "points": []},
  "geoFence": {
    "version": 2,
    "circles": [],
    "polygons": [)" +
         join(zones, ",") + R"(
    ]
  }
}
)";
}

}  // namespace convex_cover
