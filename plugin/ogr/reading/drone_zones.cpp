#include "ogr/reading/drone_zones.h"

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>
#include <numbers>
#include <sstream>
#include <utility>

#include "data/source.h"
#include "ogr/paths.h"
#include "ogr/projections.h"
#include "support/message.h"

namespace convex_cover {
namespace {

using Json = nlohmann::ordered_json;

const Json& memberOf(const Json& object, const char* name) {
  static const Json none;
  return object.contains(name) ? object[name] : none;
}

double numberIn(const Json& value) {
  if (value.is_string()) return parseReal(value.get<std::string>()).value_or(NAN);
  return value.is_number() ? value.get<double>() : NAN;
}

class Zones {
 public:
  Zones(const std::string& parameter, Progress& progress)
      : parameter_(parameter), progress_(progress) {}

  Json converted(Json record) {
    visit(record);
    if (!hasVolumes_) return record;
    return {{"type", "FeatureCollection"}, {"features", std::exchange(features_, {})}};
  }

  void report() const {
    if (circles_ == 0) return;
    progress_.inform(
        say("Read {} circle{|s} of {}, each as a polygon round it.", circles_, named(parameter_)));
    if (circlesInFeet_ == 0) return;
    progress_.warn(
        say("Took the radius of {} circle{|s} of {} in feet, as uomDimensions says. Check that "
            "the publisher did not mean metres.",
            circlesInFeet_, named(parameter_)));
  }

 private:
  void visit(Json& node) {
    progress_.tick();
    const Json& geometry = memberOf(node, "geometry");
    const Json& first = geometry.is_array() && !geometry.empty() ? geometry[0] : geometry;
    if (first.contains("horizontalProjection")) return addZoneOfVolumes(node);
    const Json& radius = memberOf(memberOf(node, "extent"), "radius");
    if (!radius.is_null()) {
      node = circle(memberOf(node, "coordinates"), radius, 1);
    } else if (node.is_structured()) {
      for (const auto& item : node.items()) {
        if (item.key() != "properties" && item.key() != "coordinates") visit(item.value());
      }
      if (node.contains("geometry")) features_.push_back(node);
    }
  }

  /// After ED-269, which is no GeoJSON.
  void addZoneOfVolumes(Json zone) {
    const Json volumes =
        zone["geometry"].is_array() ? zone["geometry"] : Json::array({zone["geometry"]});
    Json shapes = Json::array();
    for (const Json& volume : volumes) {
      const Json& shape = memberOf(volume, "horizontalProjection");
      const bool isCircle = memberOf(shape, "type") == "Circle" || shape.contains("center");
      const bool isInFeet = toUpper(memberOf(volume, "uomDimensions").dump()) == "\"FT\"";
      circlesInFeet_ += isCircle && isInFeet ? 1 : 0;
      shapes.push_back(isCircle ? circle(memberOf(shape, "center"), memberOf(shape, "radius"),
                                         isInFeet ? 0.3048 : 1)
                                : shape);
    }
    zone.erase("geometry");
    hasVolumes_ = true;
    features_.push_back({{"type", "Feature"},
                         {"properties", std::move(zone)},
                         {"geometry", shapes.size() == 1 ? shapes[0]
                                                         : Json{{"type", "GeometryCollection"},
                                                                {"geometries", shapes}}}});
  }

  /// On the ellipsoid. Its edges are straight in degrees, and bend on the ground by about
  /// r² tan(latitude) / (400 R), which the slack takes up.
  Json circle(const Json& centre, const Json& givenRadius, double metresInUnit) {
    constexpr int kCorners = 64;
    constexpr double kPi = std::numbers::pi;
    constexpr double kEarthRadius = 6.35e6;
    const Point middle = centre.is_array() && centre.size() >= 2
                             ? Point{numberIn(centre[0]), numberIn(centre[1])}
                             : Point{NAN, NAN};
    const double radius = numberIn(givenRadius) * metresInUnit;
    const double shareToPole = radius / (kEarthRadius * std::cos(middle.y * kPi / 180));
    const Transform toDegrees =
        std::abs(middle.x) <= 360 && std::abs(middle.y) < 90 && radius >= 0 && shareToPole < 0.5
            ? transformByOperation(
                  say("+proj=pipeline +step +inv +proj=aeqd +ellps=WGS84 +lat_0={} "
                      "+step +proj=unitconvert +xy_in=rad +xy_out=deg",
                      middle.y),
                  false)
            : nullptr;
    if (!toDegrees) {
      fail(
          "{} has a circle that cannot be drawn, with the centre {} and the radius {}. Give it a "
          "longitude, a latitude and a radius that keeps well clear of the pole.",
          named(parameter_), centre.dump().substr(0, 80), givenRadius.dump().substr(0, 80));
    }
    const double reach = radius / std::cos(kPi / kCorners) * (1 + 1e-6 + shareToPole / 100);
    std::vector<Point> corners(kCorners);
    for (int i = 0; i < kCorners; ++i) {
      const double angle = kPi * (2 * i + 1) / kCorners;
      corners[i] = {reach * std::cos(angle), reach * std::sin(angle)};
    }
    toDegrees(corners);
    corners.push_back(corners[0]);
    Json ring = Json::array();
    for (const Point p : corners) ring.push_back({middle.x + p.x, p.y});
    ++circles_;
    return {{"type", "Polygon"}, {"coordinates", Json::array({std::move(ring)})}};
  }

  const std::string& parameter_;
  Progress& progress_;
  Json features_;
  bool hasVolumes_ = false;
  std::size_t circles_ = 0;
  std::size_t circlesInFeet_ = 0;
};

}  // namespace

void copyAsGeoJson(const std::string& path, const std::string& copy, const std::string& parameter,
                   Progress& progress) {
  std::stringstream text;
  FileReader file(path);
  for (std::string block; !(block = file.read()).empty(); progress.report(0)) {
    text << replaced(block, "\x1E", "\n");
  }
  std::ofstream written(toPath(copy), std::ios::binary);
  Zones zones(parameter, progress);
  try {
    for (Json record; !(text >> std::ws).eof();) {
      text >> record;
      written << zones.converted(std::move(record)) << '\n';
    }
  } catch (const Json::exception&) {
    failReading(parameter, "its drone zones are not valid JSON in UTF-8");
  }
  if (!written.flush()) {
    fail("Could not copy {} to the temporary folder. Free some space there.", named(parameter));
  }
  zones.report();
}

}  // namespace convex_cover
