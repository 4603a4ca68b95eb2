#include <convex_cover/measures.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "exact/predicates.h"
#include "exact/wide.h"
#include "hull/convex_hull.h"

namespace convex_cover {

double area(std::span<const Point> corners) {
  // A fan from one corner: far from the origin, the shoelace formula would cancel badly.
  return detail::withWideNumbers(corners, [&]<class Number>() {
    Number twice(0);
    for (std::size_t i = 2; i < corners.size(); ++i) {
      twice =
          twice + detail::crossValue<Number>(corners[0], corners[i - 1], corners[0], corners[i]);
    }
    return twice.sign() > 0 ? detail::quotient(twice, Number(2)) : 0;
  });
}

double perimeter(std::span<const Point> corners) {
  double length = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Point a = corners[i];
    const Point b = corners[i + 1 < corners.size() ? i + 1 : 0];
    const double squared = (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y);
    length += std::isnormal(squared) ? std::sqrt(squared) : std::hypot(b.x - a.x, b.y - a.y);
  }
  return length;
}

Point centre(std::span<const Point> corners) {
  const auto count = static_cast<double>(corners.size());
  Point mean{0, 0};
  for (const Point p : corners) mean = {mean.x + p.x / count, mean.y + p.y / count};
  return mean;
}

bool isConvex(std::span<const Point> ring) {
  detail::RingStore store;
  const detail::Ring hull = detail::convexHull(ring, store);
  if (hull.size < 3) return true;

  // From the least corner, every step must move forwards along the current edge of the hull.
  const std::size_t start = std::min_element(ring.begin(), ring.end()) - ring.begin();
  const auto followsHull = [&](std::size_t stride) {
    std::size_t edge = 0;
    Point at = ring[start];
    for (std::size_t i = 0, index = start; i < ring.size(); ++i) {
      index = (index + stride) % ring.size();
      const Point p = ring[index];
      if (p == at) continue;
      if (edge == hull.size) return false;
      const Point from = hull.points[edge];
      const Point to = hull.points[edge + 1];
      if (detail::orient(from, to, p) != 0 || (at < p) != (from < to)) return false;
      at = p;
      if (p == to) ++edge;
    }
    return edge == hull.size;
  };
  return followsHull(1) || followsHull(ring.size() - 1);
}

}  // namespace convex_cover
