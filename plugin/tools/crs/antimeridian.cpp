#include "tools/crs/antimeridian.h"

#include <algorithm>
#include <array>

namespace convex_cover {
namespace {

constexpr double kNarrowestMapInMetres = 2e7;

/// An edge over half the map long, other than one that runs its whole width.
bool hasTornEdge(const Parts& parts, double mapWidth) {
  return std::ranges::any_of(parts.list, [&](const Part& part) {
    const std::span<const Point> ring = parts.verticesOf(part);
    return std::ranges::adjacent_find(ring, [&](Point a, Point b) {
             const double share = std::abs(a.x - b.x) / mapWidth;
             return share > 0.5 && (a.y != b.y || share < 0.99997);
           }) != ring.end();
  });
}

/// Whether the parts would lie closer together if the map were cut elsewhere.
bool hasTornParts(const Parts& parts, double mapWidth) {
  std::vector<std::pair<double, double>> spans;
  for (const Part& part : parts.list) {
    const auto [west, east] = std::ranges::minmax(parts.verticesOf(part), {}, &Point::x);
    spans.emplace_back(west.x, east.x);
  }
  std::ranges::sort(spans);
  double east = spans[0].second;
  double widestGap = 0;
  for (const auto& [from, to] : spans) {
    widestGap = std::max(widestGap, from - east);
    east = std::max(east, to);
  }
  return widestGap > std::max(0.0, mapWidth - (east - spans[0].first));
}

}  // namespace

AntimeridianWatch::AntimeridianWatch(const Crs& crs, const Projections& projections)
    : crs_(crs),
      projections_(projections),
      narrowestTear_(!crs ? HUGE_VAL
                          : (crs.isGeographic ? 360 : kNarrowestMapInMetres) / 2 / crs.unitSize) {}

void AntimeridianWatch::see(const Parts& parts, bool areKeptTogether, std::int64_t featureId) {
  if (parts.list.empty()) return;
  double west = HUGE_VAL;
  double east = -HUGE_VAL;
  for (const Point p : parts.vertices) {
    west = std::min(west, p.x);
    east = std::max(east, p.x);
  }
  if (east - west <= narrowestTear_) return;
  const double width = mapWidth();
  const bool isTorn = hasTornEdge(parts, width) || (areKeptTogether && hasTornParts(parts, width));
  if (isTorn && count_++ == 0) first_ = featureId;
}

double AntimeridianWatch::mapWidth() {
  if (crs_.isGeographic) return 360 / crs_.unitSize;
  if (mapWidth_) return *mapWidth_;
  mapWidth_ = HUGE_VAL;
  const std::optional<Globe> globe = projections_.globeOf(crs_);
  if (const Transform project = globe ? projections_.transform(globe->crs, crs_) : nullptr) {
    std::array<Point, 2> ends{
        {{globe->centralMeridian - 179.9999999, 0}, {globe->centralMeridian + 179.9999999, 0}}};
    project(ends);
    const double width = std::abs(ends[1].x - ends[0].x);
    if (width >= 2 * narrowestTear_) mapWidth_ = width;
  }
  return *mapWidth_;
}

void AntimeridianWatch::report(Run& run) const {
  if (count_ == 0) return;
  const bool takesCrs = run.arguments.tool().find("CRS") != nullptr;
  run.progress.warn(
      say("{} {feature seems|features seem} to cross the antimeridian, so {its hull reaches|their "
          "hulls reach} "
          "round the map. The first has the ID {}. Work in a projected CRS centred there: "
          "{}reproject the layer.",
          count_, first_, takesCrs ? say("set the {CRS} parameter, or ") : ""));
}

}  // namespace convex_cover
