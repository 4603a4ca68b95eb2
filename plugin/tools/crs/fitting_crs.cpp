#include "tools/crs/fitting_crs.h"

#include <array>
#include <numbers>
#include <numeric>
#include <vector>

#include "support/message.h"

namespace convex_cover {
namespace {

/// Nearly the centre of the least cap that holds them: it steps ever less towards the farthest.
Point middleOnSphere(std::span<const Point> degrees) {
  using Direction = std::array<double, 3>;
  constexpr double kRadian = std::numbers::pi / 180;
  std::vector<Direction> directions;
  for (const Point p : degrees) {
    const double fromAxis = std::cos(p.y * kRadian);
    directions.push_back({fromAxis * std::cos(p.x * kRadian), fromAxis * std::sin(p.x * kRadian),
                          std::sin(p.y * kRadian)});
  }
  Direction middle = directions[0];
  for (int step = 2; step <= 1000; ++step) {
    const Direction farthest = std::ranges::min(directions, {}, [&](const Direction& d) {
      return std::inner_product(d.begin(), d.end(), middle.begin(), 0.0);
    });
    for (std::size_t k = 0; k < middle.size(); ++k) middle[k] += (farthest[k] - middle[k]) / step;
  }
  return {std::atan2(middle[1], middle[0]) / kRadian,
          std::atan2(middle[2], std::hypot(middle[0], middle[1])) / kRadian};
}

std::vector<std::string> zonesAt(Point degrees) {
  const bool isNorth = degrees.y >= 0;
  const int zone = static_cast<int>((degrees.x + 180) / 6) % 60 + 1;
  std::vector<std::string> zones;
  if (degrees.y >= -80 && degrees.y <= 84) {
    zones.push_back(say("EPSG:{}", (isNorth ? 32600 : 32700) + zone));
  }
  if (std::abs(degrees.y) > 60) zones.emplace_back(isNorth ? "EPSG:5041" : "EPSG:5042");
  return zones;
}

/// For round data, for data that runs north and south, and for data that runs east and west.
std::vector<std::string> projectionsAt(Point degrees) {
  const std::string latitude = fixedDigits(degrees.y, 1);
  const std::string centre =
      say(" +datum=WGS84 +lat_0={} +lon_0={}", latitude, fixedDigits(degrees.x, 1));
  const bool suitsCone = std::abs(degrees.y) > 1 && std::abs(degrees.y) < 89;
  return {"+proj=stere" + centre, "+proj=tmerc" + centre,
          suitsCone ? "+proj=lcc +lat_1=" + latitude + centre
                    : "+proj=merc +datum=WGS84 +lon_0=" + fixedDigits(degrees.x, 1)};
}

}  // namespace

FittingCrs findFittingCrs(const Region& region, const Projections& projections) {
  const std::optional<Globe> globe = projections.globeOf(region.crs);
  if (!globe) return {};
  const auto mapOf = [&](const std::string& text) {
    return projections.onGlobe(projections.parse(text), *globe);
  };
  const Transform toDegrees = projections.transform(region.crs, globe->crs);
  std::vector<Point> degrees = region.places;
  if (toDegrees) toDegrees(degrees);
  if (!toDegrees || !std::ranges::all_of(degrees, isFinite)) return {};
  const Point middle = middleOnSphere(degrees);

  for (const std::string& code : zonesAt(middle)) {
    const Crs zone = mapOf(code);
    const double error = measureScale(zone, region, projections).error();
    if (zone && error <= kTrueScale) return {zone, error};
  }
  FittingCrs best;
  for (const std::string& plain : projectionsAt(middle)) {
    const MapScale scale = measureScale(mapOf(plain), region, projections);
    if (!std::isfinite(scale.error())) continue;
    // This factor makes the map as much too small at one place as it is too large at another.
    const std::string factor = fixedDigits(2 / (scale.least + scale.greatest), 4);
    const Crs balanced = mapOf(say("{} +k_0={}", plain, factor));
    const double error = measureScale(balanced, region, projections).error();
    if (balanced && error < best.error) best = {balanced, error};
  }
  return best;
}

}  // namespace convex_cover
