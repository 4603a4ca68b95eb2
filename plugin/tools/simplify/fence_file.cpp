#include "tools/simplify/fence_file.h"

#include <algorithm>
#include <cmath>

#include "support/message.h"
#include "tools/simplify/fence.h"

namespace convex_cover {
namespace {

/// Ground stations multiply by 1e7 and truncate. The nearest double would often lose a step.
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

/// The rows count from 1, and none is a home. Mission Planner would discard a row 0 as the home,
/// and MAVProxy would send a home as a point of the fence.
std::string waypointsFile(const Shapes& fence) {
  constexpr int kExclusionVertex = 5002;  // MAV_CMD_NAV_FENCE_POLYGON_VERTEX_EXCLUSION
  std::string text = "QGC WPL 110\n";
  std::size_t row = 0;
  for (std::size_t i = 0; i < fence.size(); ++i) {
    const std::span<const Point> corners = fence.corners(i);
    for (auto corner = corners.rbegin(); corner != corners.rend(); ++corner) {
      // Row, current, frame, command, four parameters, latitude, longitude, altitude, continue.
      text += say("{}\t0\t0\t{}\t{}\t0\t0\t0\t{}\t{}\t0\t1\n", ++row, kExclusionVertex,
                  corners.size(), degreesOf(corner->y), degreesOf(corner->x));
    }
  }
  return text;
}

}  // namespace

FenceFormat fenceFormatOf(const std::string& path) {
  constexpr std::string_view kOtherFormats =
      " csv dbf dgn dxf fen fence fgb gdb geojson geojsonl geojsons gml gpkg gpx htm html kml kmz "
      "mid mif mission ods osm parm param parquet pdf poly rally shp shz sqlite svg tab topojson "
      "tsv waypoint wkb wkt wp wpl xls xlsx xml yaml yml zip ";
  const std::size_t dot = path.find_last_of("./\\");
  const std::string suffix =
      dot != std::string::npos && path[dot] == '.' ? toLower(path.substr(dot + 1)) : "";
  if (kOtherFormats.find(' ' + suffix + ' ') != std::string_view::npos) {
    fail(
        "{FENCE} cannot be a .{} file. Name it .plan for QGroundControl, or .waypoints for Mission "
        "Planner and MAVProxy. For the zones as a layer, use {OUTPUT}.",
        suffix);
  }
  return suffix == "waypoints" ? FenceFormat::kWaypoints : FenceFormat::kPlan;
}

std::string fenceFile(const Shapes& fence, FenceFormat format) {
  return format == FenceFormat::kPlan ? planFile(fence) : waypointsFile(fence);
}

}  // namespace convex_cover
