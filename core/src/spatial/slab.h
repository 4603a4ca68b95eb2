#pragma once

#include "hull/queries.h"
#include "spatial/vectors.h"

namespace convex_cover::detail::spatial {

/// The strip between two parallel lines. It bounds long, slanted rings where a box cannot. Its
/// sides are rounded outwards.
struct Slab {
  Point along = {0, 0};  ///< A quarter of a unit long, so that nothing overflows; or none.
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  /// An empty one, which exists unless the vector is 0.
  static Slab parallelTo(Point vector) {
    const Point scaled = (vector < Point{0, 0} ? -1 : 1) * scaleFor(vector.x, vector.y) * vector;
    if (scaled == Point{0, 0}) return {};
    const Point along = 0.25 / std::sqrt(inner(scaled, scaled)) * scaled;
    return {along.x > 0 ? along : Point{0, 0.25}};
  }

  /// From the ring's least corner to its greatest.
  static Slab alongSpineOf(const Ring& ring) {
    return parallelTo(0.25 * ring.points[ring.greatest] - 0.25 * ring.points[0]);
  }

  bool exists() const { return along != Point{0, 0}; }

  /// The narrowest one in this direction that holds the ring. O(log n).
  Slab round(const Ring& ring) const {
    constexpr std::size_t kFewCorners = 24;
    Slab slab{along};
    if (ring.size <= kFewCorners) {
      for (const Point p : ring.corners()) slab.include(p);
      return slab;
    }
    for (const Side side : {kLower, kUpper})
      slab.include(extremeCorner(outlineOf(ring), side, {0, 0}, along));
    return slab;
  }

  void include(Point p) {
    const double l = along.x * p.y;
    const double r = along.y * p.x;
    low = std::min(low, l - r - crossErrorBound(l, r));
    high = std::max(high, l - r + crossErrorBound(l, r));
  }

  void include(const Ring& ring) {
    const Slab other = round(ring);
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }

  /// Never more than the true distance, and not positive if they may meet.
  double distanceTo(const Ring& ring) const {
    const Slab other = round(ring);
    return std::min(DBL_MAX, 3.999 * std::max(other.low - high, low - other.high)) - DBL_MIN;
  }
};

}  // namespace convex_cover::detail::spatial
