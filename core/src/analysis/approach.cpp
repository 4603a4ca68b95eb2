#include "analysis/approach.h"

#include "hull/constructions.h"
#include "hull/distance.h"

namespace convex_cover::detail {
namespace {

Point unit(double x, double y) {
  const double length = std::hypot(x, y);
  return {x / length, y / length};
}

}  // namespace

Approach closestApproach(const FlatOutline& a, const FlatOutline& b, double reach) {
  Approach best{};
  const auto consider = [&](Point p, Point from, Point to) {
    const Point nearest = nearestPoint(p, from, to);
    Approach approach{{p.x / 2 + nearest.x / 2, p.y / 2 + nearest.y / 2}, {}, 0};
    if (dot(from, to, from, p) > 0 && dot(from, to, to, p) < 0) {
      // The edge gives the direction and the distance better than the rounded foot does.
      approach.normal = unit(from.y - to.y, to.x - from.x);
      approach.distance =
          std::abs(approach.normal.x * (p.x - from.x) + approach.normal.y * (p.y - from.y));
    } else {
      approach.normal = unit(p.x - nearest.x, p.y - nearest.y);
      approach.distance = std::hypot(p.x - nearest.x, p.y - nearest.y);
    }
    if (approach.distance < best.distance) best = approach;
    return false;
  };
  a.size <= b.size ? anyApproach(a, b, reach, consider) : anyApproach(b, a, reach, consider);
  return best;
}

}  // namespace convex_cover::detail
