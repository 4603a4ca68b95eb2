#include "hull/constructions.h"

#include <cmath>

namespace convex_cover::detail {
namespace {

// Where long double is wider than double, its range spares these products from overflow.
using Wide = long double;

Point along(Point a, Point b, Wide share) {
  if (!(share > 0)) return a;
  if (share >= 1) return b;
  return {static_cast<double>(a.x + share * (Wide{b.x} - a.x)),
          static_cast<double>(a.y + share * (Wide{b.y} - a.y))};
}

}  // namespace

Point crossingPoint(Point a, Point b, Point c, Point d) {
  if (orient(c, d, a) == 0) return a;
  if (orient(c, d, b) == 0) return b;
  const auto offset = [&](Point p) {
    return std::abs((Wide{d.x} - c.x) * (Wide{p.y} - c.y) - (Wide{d.y} - c.y) * (Wide{p.x} - c.x));
  };
  return along(a, b, offset(a) / (offset(a) + offset(b)));
}

Point nearestPoint(Point p, Point a, Point b) {
  if (a == b) return a;
  const Wide dx = Wide{b.x} - a.x;
  const Wide dy = Wide{b.y} - a.y;
  return along(a, b, ((Wide{p.x} - a.x) * dx + (Wide{p.y} - a.y) * dy) / (dx * dx + dy * dy));
}

}  // namespace convex_cover::detail
