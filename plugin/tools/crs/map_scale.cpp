#include "tools/crs/map_scale.h"

#include <array>
#include <numbers>
#include <vector>

namespace convex_cover {
namespace {

using Vector3 = std::array<double, 3>;

/// From the globe's centre, in metres. Differences of these hold at the poles and the antimeridian.
Vector3 positionOf(Point degrees, const Globe& globe) {
  const double longitude = degrees.x * std::numbers::pi / 180;
  const double latitude = degrees.y * std::numbers::pi / 180;
  const double a = globe.semiMajorAxis;
  const double b = globe.semiMinorAxis;
  const double divisor = std::hypot(a * std::cos(latitude), b * std::sin(latitude));
  const double fromAxis = a * a * std::cos(latitude) / divisor;
  return {fromAxis * std::cos(longitude), fromAxis * std::sin(longitude),
          b * b * std::sin(latitude) / divisor};
}

}  // namespace

MapScale measureScale(const Crs& map, const Region& region, const Projections& projections) {
  const std::optional<Globe> globe = projections.globeOf(map);
  const Transform toGlobe = globe ? projections.transform(map, globe->crs) : nullptr;
  if (!toGlobe || region.places.empty()) return {};
  const MapScale unbounded{0, HUGE_VAL};
  std::vector<Point> onMap = region.places;
  if (!projections.areSame(region.crs, map)) {
    const Transform toMap = projections.transform(region.crs, map);
    if (!toMap) return unbounded;
    toMap(onMap);
  }

  constexpr double kStepInMetres = 100;
  const double step = kStepInMetres / map.unitSize;
  constexpr int kDirections = 32;
  for (int i = 0; i < kDirections && region.reach > kStepInMetres; ++i) {
    // On a ring at the reach, and on one half as far.
    const double turn = 2 * std::numbers::pi * i / kDirections;
    const double radius = region.reach / map.unitSize * (i % 4 == 1 ? 0.5 : 1.02);
    for (std::size_t k = 0; k < region.places.size(); ++k) {
      onMap.push_back({onMap[k].x + radius * std::cos(turn), onMap[k].y + radius * std::sin(turn)});
    }
  }
  std::vector<Point> probes;
  for (const Point p : onMap)
    probes.insert(probes.end(), {p, {p.x + step, p.y}, {p.x, p.y + step}});
  toGlobe(probes);
  if (!std::ranges::all_of(probes, isFinite)) return unbounded;

  MapScale scale{HUGE_VAL, 0};
  for (std::size_t i = 0; i < probes.size(); i += 3) {
    // The two steps on the ground give the axes of Tissot's ellipse.
    const Vector3 origin = positionOf(probes[i], *globe);
    const Vector3 east = positionOf(probes[i + 1], *globe);
    const Vector3 north = positionOf(probes[i + 2], *globe);
    double ee = 0;
    double en = 0;
    double nn = 0;
    for (std::size_t k = 0; k < origin.size(); ++k) {
      ee += (east[k] - origin[k]) * (east[k] - origin[k]);
      en += (east[k] - origin[k]) * (north[k] - origin[k]);
      nn += (north[k] - origin[k]) * (north[k] - origin[k]);
    }
    const double mean = (ee + nn) / 2;
    const double spread = std::hypot((ee - nn) / 2, en);
    if (mean <= spread) return unbounded;
    scale.least = std::min(scale.least, kStepInMetres / std::sqrt(mean + spread));
    scale.greatest = std::max(scale.greatest, kStepInMetres / std::sqrt(mean - spread));
  }
  return scale;
}

}  // namespace convex_cover
