#pragma once

#include <array>
#include <optional>

#include "hull/queries.h"

// Queries that return new points. Whether there is a point is exact; where it lies is rounded.
namespace convex_cover::detail {

/// Where the segment ab crosses the line cd. Needs a and b on different sides of it, or on it.
Point crossingPoint(Point a, Point b, Point c, Point d);

/// The point of the segment ab, which may be a point, that is nearest to p.
Point nearestPoint(Point p, Point a, Point b);

/// A point of both sets, if they meet. O(log n).
template <class A, class B>
std::optional<Point> commonPoint(const Outline<A>& a, const Outline<B>& b) {
  const std::optional<Contact> contact = findContact(a, b);
  if (!contact) return std::nullopt;
  if (contact->spinesCross) return crossingPoint(a.least, a.greatest, b.least, b.greatest);
  // A corner that is outside the other set has passed through it, spine and all.
  const Point p = contact->corner;
  if (!contains(a, p)) return crossingPoint(a.least, a.greatest, {p.x, 0}, {p.x, 1});
  if (!contains(b, p)) return crossingPoint(b.least, b.greatest, {p.x, 0}, {p.x, 1});
  return p;
}

/// The ends of the stretch of the line ab that lies in the set, in order. Needs a < b. O(log n).
template <class Chain>
std::optional<std::array<Point, 2>> clipLine(const Outline<Chain>& hull, Point a, Point b) {
  const Point top = extremeCorner(hull, kUpper, a, b);
  const Point bottom = extremeCorner(hull, kLower, a, b);
  if (orient(a, b, top) < 0 || orient(a, b, bottom) > 0) return std::nullopt;

  // From an end of the spine that is off the line, one chain runs monotonically to the far side.
  const auto crossingFrom = [&](Point end, bool rightwards) {
    const int start = orient(a, b, end);
    if (start == 0) return end;
    const Side side = start < 0 ? kUpper : kLower;
    const Point peak = start < 0 ? top : bottom;
    Point crossing = peak;
    for (Chain chain = hull.chain(side); !chain.exhausted();) {
      const Point near = rightwards ? chain.from() : chain.to();
      const Point far = rightwards ? chain.to() : chain.from();
      const bool pastPeak = rightwards ? !(near < peak) : !(peak < near);
      const bool reached = pastPeak || orient(a, b, far) != start;
      if (reached && !pastPeak && orient(a, b, near) == start) {
        crossing = crossingPoint(near, far, a, b);
        break;
      }
      if (reached == rightwards) {
        chain.goLeft();
      } else {
        chain.goRight();
      }
    }
    return crossing;
  };
  return std::array{crossingFrom(hull.least, true), crossingFrom(hull.greatest, false)};
}

}  // namespace convex_cover::detail
