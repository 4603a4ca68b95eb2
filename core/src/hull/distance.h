#pragma once

#include <array>

#include "exact/offsets.h"
#include "hull/queries.h"

namespace convex_cover::detail {

/// The edge or corner of one chain that is nearest to p, if the set's nearest point is on it.
template <class Chain>
std::array<Point, 2> nearestStretch(const Outline<Chain>& hull, Side side, Point p) {
  Point corner = hull.least;
  for (Chain chain = hull.chain(side); !chain.exhausted();) {
    const Point from = chain.from();
    const Point to = chain.to();
    const bool facing = side * orient(from, to, p) >= 0;
    if (facing ? dot(from, to, from, p) < 0 : p < from) {
      chain.goLeft();
    } else if (!facing || dot(from, to, to, p) > 0) {
      corner = to;
      chain.goRight();
    } else {
      return {from, to};
    }
  }
  return {corner, corner};
}

/// Offers test(p, a, b) up to two pairs of a corner p of one set and a segment ab of the other,
/// until it returns true. If the sets are disjoint and within `reach`, their closest approach is
/// among them. O(log m log n).
template <class Small, class Large, class Test>
bool anyApproach(const Outline<Small>& small, const Outline<Large>& large, double reach,
                 Test test) {
  // This is nearestStretch() on the difference of the two sets. Each edge of `small` is an edge of
  // that, once the corner of `large` that faces it is taken away.
  for (const Side side : {kLower, kUpper}) {
    const Side facingSide = side == kLower ? kUpper : kLower;
    Point corner = small.least;
    Small chain = small.chain(side);
    while (!chain.exhausted()) {
      const Point from = chain.from();
      const Point to = chain.to();
      const Point p = extremeCorner(large, facingSide, from, to);
      const bool facing = side * orient(from, to, p) >= 0;
      if (facing && reach < HUGE_VAL && isPastOffset(from, to, side, reach, p)) return false;
      if (facing ? dot(from, to, from, p) < 0 : p < from) {
        chain.goLeft();
      } else if (!facing || dot(from, to, to, p) > 0) {
        corner = to;
        chain.goRight();
      } else {
        return test(p, from, to);
      }
    }
    const auto [a, b] = nearestStretch(large, facingSide, corner);
    if (test(corner, a, b)) return true;
  }
  return false;
}

/// Whether the sets are at most `gap` apart. Exact. O(log n) for a gap of 0, and otherwise
/// O(log m log n).
template <class A, class B>
bool areWithin(const Outline<A>& a, const Outline<B>& b, double gap) {
  if (meets(a, b)) return true;
  if (gap == 0) return false;
  const auto test = [gap](Point p, Point from, Point to) { return isWithin(p, from, to, gap); };
  return a.size <= b.size ? anyApproach(a, b, gap, test) : anyApproach(b, a, gap, test);
}

}  // namespace convex_cover::detail
