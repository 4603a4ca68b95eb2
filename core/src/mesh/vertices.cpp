#include "mesh/vertices.h"

#include <algorithm>
#include <array>
#include <limits>

#include "exact/polynomial_sign.h"
#include "hull/constructions.h"

namespace convex_cover::detail::meshing {
namespace {

/// The point (x / w, y / w).
struct Homogeneous {
  Dyadic x;
  Dyadic y;
  Dyadic w;
};

Homogeneous exactCrossing(Point a, Point b, Point c, Point d) {
  const auto part = crossValue<Dyadic>(c, d, c, a);
  const auto whole = crossValue<Dyadic>(c, d, b, a);
  const auto along = [&](double from, double to) {
    return Dyadic(from) * whole + (Dyadic(to) - Dyadic(from)) * part;
  };
  return {along(a.x, b.x), along(a.y, b.y), whole};
}

/// Within two units in the last place of the largest coordinate of a and b.
Point nearCrossing(Point a, Point b, Point c, Point d) {
  const auto length = [](Point p, Point q) { return std::abs(q.x - p.x) + std::abs(q.y - p.y); };
  const double whole = (d.x - c.x) * (a.y - b.y) - (d.y - c.y) * (a.x - b.x);
  // crossingPoint() has about 100 bits, of which a sharp angle cancels some.
  if (std::abs(whole) > 0x1p-40 * length(c, d) * (length(a, c) + length(a, b))) {
    return crossingPoint(a, b, c, d);
  }
  const Homogeneous exact = exactCrossing(a, b, c, d);
  return {std::clamp(quotient(exact.x, exact.w), std::min(a.x, b.x), std::max(a.x, b.x)),
          std::clamp(quotient(exact.y, exact.w), std::min(a.y, b.y), std::max(a.y, b.y))};
}

}  // namespace

Id Vertices::add(Point p) {
  points_.push_back({p.x + 0.0, p.y + 0.0});
  added_.push_back({{kNone, kNone}, {kNone, kNone}, 0});
  return size() - 1;
}

void Vertices::removeLast() {
  points_.pop_back();
  added_.pop_back();
}

Id Vertices::addCrossing(Segment first, Segment second) {
  const Point a = points_[first.from];
  const Point b = points_[first.to];
  const Point c = points_[second.from];
  const Point d = points_[second.to];
  const Point p = nearCrossing(a, b, c, d);
  const Id vertex = add(p);
  const double largest = std::max({std::abs(a.x), std::abs(a.y), std::abs(b.x), std::abs(b.y)});
  const bool isExact = detail::orient(a, b, p) == 0 && detail::orient(c, d, p) == 0;
  const double error = 0x1p-51 * largest + 4 * std::numeric_limits<double>::denorm_min();
  added_.back() = {first, second, isExact ? 0 : error};
  return vertex;
}

/// Only what is known without arithmetic.
bool Vertices::isOn(Id vertex, Segment segment) const {
  if (vertex < given_) return vertex == segment.from || vertex == segment.to;
  return added_[vertex - given_].first == segment || added_[vertex - given_].second == segment;
}

/// The usual doubtful case: the crossing and b lie on one segment, whose ends can stand for them.
std::optional<int> Vertices::orientBySegment(Id crossing, Id b, Id c) const {
  if (!isImplicit(crossing)) return std::nullopt;
  for (const Segment segment :
       {added_[crossing - given_].first, added_[crossing - given_].second}) {
    if (!isOn(b, segment)) continue;
    if (isOn(c, segment)) return 0;
    for (const auto axis : {&Point::x, &Point::y}) {
      const double run = points_[b].*axis - points_[crossing].*axis;
      if (isImplicit(c) || !(std::abs(run) > 2 * (error(crossing) + error(b)))) continue;
      const Point from = points_[segment.from];
      const Point to = points_[segment.to];
      return detail::orient(from, to, points_[c]) * compare(run, 0) * compare(to.*axis, from.*axis);
    }
  }
  return std::nullopt;
}

int Vertices::orientAdded(Id a, Id b, Id c) const {
  if (error(a) + error(b) + error(c) == 0) {
    return detail::orient(points_[a], points_[b], points_[c]);
  }
  countSteps();
  const auto offset = [&](Id to, double Point::*axis) {
    return Estimate(points_[to].*axis, error(to)) - Estimate(points_[a].*axis, error(a));
  };
  const Estimate estimate =
      offset(b, &Point::x) * offset(c, &Point::y) - offset(b, &Point::y) * offset(c, &Point::x);
  if (std::abs(estimate.value) > 2 * estimate.error) return compare(estimate.value, 0);
  if (a == b || b == c || c == a) return 0;
  for (const auto [first, second, third] : {std::array{a, b, c}, {b, c, a}, {c, a, b}}) {
    if (const std::optional<int> turn = orientBySegment(first, second, third)) return *turn;
  }

  const auto exact = [&](Id vertex) -> Homogeneous {
    const Point p = points_[vertex];
    if (!isImplicit(vertex)) return {Dyadic(p.x), Dyadic(p.y), Dyadic(1)};
    const auto& [first, second, bound] = added_[vertex - given_];
    return exactCrossing(points_[first.from], points_[first.to], points_[second.from],
                         points_[second.to]);
  };
  const Homogeneous p = exact(a);
  const Homogeneous q = exact(b);
  const Homogeneous r = exact(c);
  const Dyadic determinant =
      p.x * (q.y * r.w - q.w * r.y) - p.y * (q.x * r.w - q.w * r.x) + p.w * (q.x * r.y - q.y * r.x);
  return determinant.sign() * p.w.sign() * q.w.sign() * r.w.sign();
}

}  // namespace convex_cover::detail::meshing
