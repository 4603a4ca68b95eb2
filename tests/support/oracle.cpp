#include "support/oracle.h"

#include <algorithm>
#include <array>
#include <boost/multiprecision/cpp_int.hpp>
#include <climits>
#include <cmath>

namespace convex_cover::testing::oracle {
namespace {

using Big = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                          boost::multiprecision::et_off>;

/// The sign of a homogeneous polynomial, of degree at most 4, after one scaling has made all its
/// arguments whole.
template <class Polynomial, class... Doubles>
int sign(Polynomial polynomial, Doubles... values) {
  if (((std::abs(values) < 512 && 16 * values == std::floor(16 * values)) && ...)) {
    const std::int64_t value = polynomial(static_cast<std::int64_t>(16 * values)...);
    return static_cast<int>(value > 0) - static_cast<int>(value < 0);
  }
  const int least = std::min({(values == 0 ? INT_MAX : std::ilogb(values))...});
  const auto whole = [&](double value) {
    if (value == 0) return Big(0);
    const auto digits = static_cast<std::int64_t>(std::scalbn(value, 52 - std::ilogb(value)));
    Big power;
    bit_set(power, std::ilogb(value) - least);
    return digits * power;
  };
  return polynomial(whole(values)...).sign();
}

int orient(Point a, Point b, Point p) {
  return cross(a, b, a, p);
}

/// The sign of (b - a) · (p - a).
int dot(Point a, Point b, Point p) {
  return sign([](const auto& ax, const auto& ay, const auto& bx, const auto& by, const auto& px,
                 const auto& py) { return (bx - ax) * (px - ax) + (by - ay) * (py - ay); },
              a.x, a.y, b.x, b.y, p.x, p.y);
}

bool isNear(Point p, Point q, double gap) {
  return sign([](const auto& px, const auto& py, const auto& qx, const auto& qy,
                 const auto& d) { return (px - qx) * (px - qx) + (py - qy) * (py - qy) - d * d; },
              p.x, p.y, q.x, q.y, gap) <= 0;
}

bool isNear(Point p, Point a, Point b, double gap) {
  return isNear(p, a, gap) || isNear(p, b, gap) ||
         (dot(a, b, p) > 0 && dot(b, a, p) > 0 && compareLineDistance(p, a, b, gap) <= 0);
}

template <class Test>
bool anyEdge(const Vertices& convex, Test test) {
  for (std::size_t i = 0; i < convex.size(); ++i) {
    if (test(convex[i], convex[(i + 1) % convex.size()])) return true;
  }
  return false;
}

bool isFarAlong(double Point::*axis, const Vertices& a, const Vertices& b, double gap) {
  const double high = std::ranges::max(a, {}, axis).*axis;
  const double low = std::ranges::min(b, {}, axis).*axis;
  return low - high > gap;  // Rounding is monotonic, so the true difference is larger too.
}

}  // namespace

int cross(Point a, Point b, Point c, Point d) {
  return sign([](const auto& ax, const auto& ay, const auto& bx, const auto& by, const auto& cx,
                 const auto& cy, const auto& dx,
                 const auto& dy) { return (bx - ax) * (dy - cy) - (by - ay) * (dx - cx); },
              a.x, a.y, b.x, b.y, c.x, c.y, d.x, d.y);
}

int compareLineDistance(Point p, Point a, Point b, double distance) {
  return sign(
      [](const auto& px, const auto& py, const auto& ax, const auto& ay, const auto& bx,
         const auto& by, const auto& d) {
        const auto height = (bx - ax) * (py - ay) - (by - ay) * (px - ax);
        return height * height - d * d * ((bx - ax) * (bx - ax) + (by - ay) * (by - ay));
      },
      p.x, p.y, a.x, a.y, b.x, b.y, distance);
}

Vertices hull(const Vertices& points) {
  Vertices corners{*std::min_element(points.begin(), points.end())};
  while (true) {
    const Point last = corners.back();
    Point next = last;
    for (const Point p : points) {
      if (p == last || p == next) continue;
      const int turn = next == last ? -1 : orient(last, next, p);
      if (turn < 0 || (turn == 0 && dot(next, last, p) < 0)) next = p;
    }
    if (next == corners.front()) return corners;
    corners.push_back(next);
  }
}

Vertices enclosure(const Vertices& points, CoverShape shape) {
  if (shape == CoverShape::kHull) return hull(points);
  const auto [west, east] = std::ranges::minmax(points, {}, &Point::x);
  const auto [south, north] = std::ranges::minmax(points, {}, &Point::y);
  return hull({{west.x, south.y}, {east.x, south.y}, {east.x, north.y}, {west.x, north.y}});
}

bool contains(const Vertices& convex, Point p) {
  if (convex.size() <= 2) return isNear(p, convex.front(), convex.back(), 0);
  return !anyEdge(convex, [&](Point a, Point b) { return orient(a, b, p) < 0; });
}

bool areWithin(const Vertices& convexA, const Vertices& convexB, double gap) {
  for (const auto axis : {&Point::x, &Point::y}) {
    if (isFarAlong(axis, convexA, convexB, gap) || isFarAlong(axis, convexB, convexA, gap)) {
      return false;
    }
  }
  return contains(convexA, convexB[0]) || contains(convexB, convexA[0]) ||
         anyEdge(convexA, [&](Point a, Point b) {
           return anyEdge(convexB, [&](Point c, Point d) {
             return isNear(a, c, d, gap) || isNear(c, a, b, gap) ||
                    (orient(a, b, c) * orient(a, b, d) < 0 &&
                     orient(c, d, a) * orient(c, d, b) < 0);
           });
         });
}

std::vector<PlainCover> cover(const Scene& scene, double gap, std::span<const std::uint32_t> groups,
                              CoverShape shape) {
  const auto groupOf = [&](const PlainCover& of) {
    return groups.empty() ? 0 : groups[of.members[0]];
  };
  std::vector<PlainCover> covers;  // No two of one group are within the gap.
  for (std::uint32_t i = 0; i < scene.size(); ++i) {
    PlainCover growing{enclosure(scene[i], shape), {i}};
    while (true) {
      const auto other = std::ranges::find_if(covers, [&](const PlainCover& candidate) {
        return groupOf(candidate) == groupOf(growing) &&
               areWithin(candidate.corners, growing.corners, gap);
      });
      if (other == covers.end()) break;
      std::ranges::copy(other->corners, std::back_inserter(growing.corners));
      std::ranges::copy(other->members, std::back_inserter(growing.members));
      growing.corners = enclosure(growing.corners, shape);
      covers.erase(other);
    }
    std::ranges::sort(growing.members);
    covers.push_back(growing);
  }
  std::ranges::sort(covers, [&](const PlainCover& a, const PlainCover& b) {
    return groupOf(a) != groupOf(b) ? groupOf(a) < groupOf(b) : a.corners[0] < b.corners[0];
  });
  return covers;
}

}  // namespace convex_cover::testing::oracle
