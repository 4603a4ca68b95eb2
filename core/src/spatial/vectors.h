#pragma once

#include <convex_cover/point.h>

#include <algorithm>
#include <cmath>

#include "support/box.h"

// Rounded arithmetic for the search. It proposes; only the exact predicates decide.
namespace convex_cover::detail::spatial {

inline Point operator+(Point a, Point b) {
  return {a.x + b.x, a.y + b.y};
}

inline Point operator-(Point a, Point b) {
  return {a.x - b.x, a.y - b.y};
}

inline Point operator*(double factor, Point p) {
  return {factor * p.x, factor * p.y};
}

inline double wedge(Point a, Point b) {
  return a.x * b.y - a.y * b.x;
}

inline double inner(Point a, Point b) {
  return a.x * b.x + a.y * b.y;
}

/// 0 if the box is empty.
inline double scaledArea(const Box& box, double scale) {
  if (box.minX > box.maxX) return 0;
  return (scale * box.maxX - scale * box.minX) * (scale * box.maxY - scale * box.minY);
}

inline double scaledArea(const Ring& ring, double scale) {
  const Point origin = scale * ring.points[0];
  double twice = 0;
  for (std::size_t i = 2; i < ring.size; ++i) {
    twice += wedge(scale * ring.points[i - 1] - origin, scale * ring.points[i] - origin);
  }
  return twice / 2;
}

inline bool isInRange(Point p) {
  return std::isfinite(p.x) && std::isfinite(p.y);
}

/// A power of two that takes the larger of the two sizes near to 1. Its inverse is a double too.
inline double scaleFor(double a, double b) {
  int exponent = 0;
  std::frexp(std::max(std::abs(a), std::abs(b)), &exponent);
  return std::ldexp(1.0, -std::clamp(exponent, -1022, 1022));
}

/// The distance between the largest doubles that scaleFor() was given, once they are scaled.
inline double scaledSpacing(double scale) {
  return scale == 0x1p1022 ? 0x1p-52 : 0x1p-53;
}

}  // namespace convex_cover::detail::spatial

// Simplifying works with vectors throughout.
namespace convex_cover::detail::simplifying {
using namespace spatial;
}
