#pragma once

#include <array>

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

/// Offers test(p, a, b) pairs of a corner p of one set and a segment ab of the other, until it
/// returns true. If the sets are disjoint and within `reach`, their closest approach is among them.
/// O(m log n), where the first set has m corners.
template <class Small, class Large, class Test>
bool anyApproach(const Outline<Small>& small, const Outline<Large>& large, double reach,
                 Test test) {
  const Box zone = boxOf(large).reach(reach);
  const auto fromCorner = [&](Point p) {
    if (!zone.meets(Box::of(p))) return false;
    for (const Side side : {kLower, kUpper}) {
      const auto [a, b] = nearestStretch(large, side, p);
      if (test(p, a, b)) return true;
    }
    return false;
  };
  const auto fromEdge = [&](Point from, Point to, Side facingSide) {
    Box box = Box::of(from);
    box.include(Box::of(to));
    return zone.meets(box) && test(extremeCorner(large, facingSide, from, to), from, to);
  };
  if (small.size == 1) return fromCorner(small.least);
  return small.lower.anyEdge([&](Point a, Point b) {
    return fromEdge(a, b, kUpper) || fromCorner(a);
  }) || small.upper.anyEdge([&](Point a, Point b) {
    return fromEdge(a, b, kLower) || fromCorner(b);
  });
}

/// Whether the sets are at most `gap` apart. Exact. O(log n) for a gap of 0, and otherwise
/// O(m log n), where the smaller has m corners.
template <class A, class B>
bool areWithin(const Outline<A>& a, const Outline<B>& b, double gap) {
  if (meets(a, b)) return true;
  if (gap == 0) return false;
  const auto test = [gap](Point p, Point from, Point to) { return isWithin(p, from, to, gap); };
  return a.size <= b.size ? anyApproach(a, b, gap, test) : anyApproach(b, a, gap, test);
}

}  // namespace convex_cover::detail
