#pragma once

#include <convex_cover/point.h>

#include <cfloat>
#include <cmath>

#include "support/steps.h"

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "The predicates need each operation rounded to a double: no fast-math, no x87."
#endif

// Every geometric decision is made here, exactly, for all finite doubles, or is first proved by
// crossErrorBound().
namespace convex_cover::detail {

/// The rounding error of l - r, each a product of two differences, is below (3u + 16u²)(|l| + |r|)
/// for u = 2^-53 (Shewchuk, 1997). DBL_MIN stands for what underflow loses. After an overflow the
/// bound is infinite or NaN, and nothing exceeds it.
inline double crossErrorBound(double l, double r) {
  return 0x1p-51 * (std::abs(l) + std::abs(r)) + DBL_MIN;
}

/// cross() without its filter.
int exactCross(Point a, Point b, Point c, Point d);

/// The sign of (b - a) × (d - c): positive if cd points to the left of ab.
inline int cross(Point a, Point b, Point c, Point d) {
  countSteps();
  const double l = (b.x - a.x) * (d.y - c.y);
  const double r = (b.y - a.y) * (d.x - c.x);
  const double determinant = l - r;
  if (std::abs(determinant) > crossErrorBound(l, r)) [[likely]] {
    return determinant > 0 ? 1 : -1;
  }
  return exactCross(a, b, c, d);
}

/// Positive if p is to the left of ab, which is above it when a < b. Zero just when the three lie
/// on one line, equal points included. Swapping two arguments negates it.
inline int orient(Point a, Point b, Point p) {
  return cross(a, b, a, p);
}

/// The sign of (b - a) · (d - c).
inline int dot(Point a, Point b, Point c, Point d) {
  return cross(a, b, {-c.y, c.x}, {-d.y, d.x});
}

/// Positive if line ab is above line cd where they pass `column`, zero if they cross there.
/// Needs a < b and c < d. Heights are taken under the shear of Point's order.
int compareHeights(Point a, Point b, Point c, Point d, Point column);

/// Whether p is at most `distance` from the segment ab, which may be a point.
bool isWithin(Point p, Point a, Point b, double distance);

/// Whether it is less than `distance` from it.
bool isNearer(Point p, Point a, Point b, double distance);

}  // namespace convex_cover::detail
