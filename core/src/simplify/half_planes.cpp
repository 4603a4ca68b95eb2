#include <convex_cover/half_planes.h>

#include <stdexcept>

#include "exact/predicates.h"
#include "spatial/vectors.h"

namespace convex_cover::detail::simplifying {
namespace {

Point outerNormal(Point from, Point to) {
  Point along = to - from;
  if (!isInRange(along)) along = 0.5 * to - 0.5 * from;
  along = scaleFor(along.x, along.y) * along;
  const double length = std::sqrt(inner(along, along));
  return {along.y / length + 0.0, -along.x / length + 0.0};  // The sums turn minus zero into zero.
}

/// No less than normal · p, and equal to it if the normal lies along an axis.
double heightRoundedUp(Point normal, Point p) {
  const auto up = [](double rounded, bool isExact) {
    return isExact ? rounded : std::nextafter(rounded, HUGE_VAL);
  };
  const auto product = [&](double factor, double value) {
    return up(factor * value, factor == 0 || std::abs(factor) == 1 || value == 0);
  };
  const double x = product(normal.x, p.x);
  const double y = product(normal.y, p.y);
  return up(x + y, x == 0 || y == 0) + 0.0;
}

/// Rounding tilts the normal, so the highest corner may lie beyond either end of the edge.
HalfPlane supportNear(std::span<const Point> corners, std::size_t edge, Point normal) {
  const std::size_t count = corners.size();
  const auto climb = [&](std::size_t at, std::size_t stride) {
    while (dot({0, 0}, normal, corners[at], corners[(at + stride) % count]) > 0) {
      at = (at + stride) % count;
    }
    return heightRoundedUp(normal, corners[at]);
  };
  const double height = std::max(climb(edge, count - 1), climb((edge + 1) % count, 1));
  if (!std::isfinite(height)) throw std::range_error("a half-plane lies past the largest number");
  return {normal.x, normal.y, height};
}

}  // namespace
}  // namespace convex_cover::detail::simplifying

namespace convex_cover {

std::vector<HalfPlane> halfPlanes(std::span<const Point> corners) {
  using detail::simplifying::outerNormal;
  using detail::simplifying::supportNear;
  if (corners.empty()) throw std::invalid_argument("a cover has no corner");
  std::vector<HalfPlane> planes;
  planes.reserve(std::max<std::size_t>(corners.size(), 4));
  if (corners.size() <= 2) {
    Point normal = corners.size() == 1 ? Point{0, -1} : outerNormal(corners[0], corners[1]);
    for (int side = 0; side < 4; ++side) {
      planes.push_back(supportNear(corners, 0, normal));
      normal = {-normal.y + 0.0, normal.x};
    }
    return planes;
  }
  for (std::size_t edge = 0; edge < corners.size(); ++edge) {
    const Point normal = outerNormal(corners[edge], corners[(edge + 1) % corners.size()]);
    planes.push_back(supportNear(corners, edge, normal));
  }
  return planes;
}

}  // namespace convex_cover
