#pragma once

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

}  // namespace convex_cover::detail
