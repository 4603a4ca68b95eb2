#include "tools/outline/fence_file.h"

#include <cmath>

#include "support/message.h"
#include "tools/crs/reprojection.h"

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
std::string planZone(const FenceZone& zone) {
  const std::vector<Point>& corners = zone.corners;
  std::vector<std::string> points;
  for (auto corner = corners.rbegin(); corner != corners.rend(); ++corner) {
    points.push_back("\n        [" + latitudeAndLongitude(*corner) + ']');
  }
  return std::string("\n      {\"version\": 1, \"inclusion\": ") +
         (zone.isInclusion ? "true" : "false") + ", \"polygon\": [" + join(points, ",") + "]}";
}

std::string planFile(const std::vector<FenceZone>& fence, Point home) {
  std::vector<std::string> zones;
  zones.reserve(fence.size());
  for (const FenceZone& zone : fence) zones.push_back(planZone(zone));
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
         latitudeAndLongitude(home) + R"(, 0],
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
std::string waypointsFile(const std::vector<FenceZone>& fence) {
  constexpr int kInclusionVertex = 5001;  // MAV_CMD_NAV_FENCE_POLYGON_VERTEX_INCLUSION
  constexpr int kExclusionVertex = 5002;  // MAV_CMD_NAV_FENCE_POLYGON_VERTEX_EXCLUSION
  std::string text = "QGC WPL 110\n";
  std::size_t row = 0;
  for (const auto& [corners, isInclusion] : fence) {
    for (auto corner = corners.rbegin(); corner != corners.rend(); ++corner) {
      // Row, current, frame, command, four parameters, latitude, longitude, altitude, continue.
      text += say("{}\t0\t0\t{}\t{}\t0\t0\t0\t{}\t{}\t0\t1\n", ++row,
                  isInclusion ? kInclusionVertex : kExclusionVertex, corners.size(),
                  degreesOf(corner->y), degreesOf(corner->x));
    }
  }
  return text;
}

}  // namespace

Transform fenceTransform(const Crs& crs, const Projections& projections) {
  if (!crs) fail("{FENCE} needs to know where {INPUT} lies. Give it a CRS with {SOURCE_CRS}.");
  const Crs wgs84 = projections.parse("EPSG:4326");
  if (projections.areSame(crs, wgs84)) return [](std::span<Point>) {};
  Transform transform = projections.transform(crs, wgs84);
  if (!transform) {
    fail(
        "{FENCE} is in WGS 84, and there is no transform to that from {}. Give the true CRS with "
        "{SOURCE_CRS}.",
        crs.name);
  }
  return withKnownDatumShift(std::move(transform), crs, wgs84, projections);
}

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

std::string fenceFile(const std::vector<FenceZone>& zones, Point home, FenceFormat format) {
  return format == FenceFormat::kPlan ? planFile(zones, home) : waypointsFile(zones);
}

}  // namespace convex_cover
