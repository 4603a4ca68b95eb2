#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <optional>
#include <span>
#include <vector>

#include "exact/predicates.h"
#include "mesh/pace.h"
#include "mesh/region.h"
#include "mesh/vertices.h"
#include "spatial/vectors.h"
#include "support/box.h"

// Vectors in doubles, with which the search proposes, and exact tests, by which it decides.
namespace convex_cover::detail::outlining {

using meshing::Id;
using meshing::kNone;
using meshing::Pace;
using meshing::Region;
using spatial::inner;
using spatial::wedge;
using spatial::operator+;
using spatial::operator-;
using spatial::operator*;

inline double lengthOf(Point a) {
  return std::sqrt(inner(a, a));
}
inline Point unit(Point a) {
  return (1 / lengthOf(a)) * a;
}

/// Positive if it runs counter-clockwise.
inline double triangleArea(Point a, Point b, Point c) {
  return wedge(b - a, c - a) / 2;
}

inline double ringArea(std::span<const Point> ring) {
  double area = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) area += triangleArea(ring[0], ring[i - 1], ring[i]);
  return area;
}

inline double areaOf(const Region& region) {
  double area = 0;
  region.rings().forEach([&](std::span<const Point> ring) { area += ringArea(ring); });
  return area;
}

/// Rises with a ratio, and keeps so few of its digits that rounding seldom breaks a tie.
inline std::uint32_t roughly(double ratio) {
  constexpr std::uint32_t kOffRoundNumbers = 1447;
  const auto bits =
      std::bit_cast<std::uint32_t>(static_cast<float>(std::clamp(ratio, 0x1p-120, 0x1p120)));
  return (bits + kOffRoundNumbers) >> 12;
}

/// Exact, for a simple ring.
inline bool isClockwise(std::span<const Point> ring) {
  const std::size_t count = ring.size();
  const std::size_t least = std::min_element(ring.begin(), ring.end()) - ring.begin();
  return orient(ring[(least + count - 1) % count], ring[least], ring[(least + 1) % count]) < 0;
}

inline std::span<const Point> ringOf(const Region& region, Id ring) {
  const std::uint32_t begin = ring == 0 ? 0 : region.ends[ring - 1];
  return std::span(region.points).subspan(begin, region.ends[ring] - begin);
}

inline double diagonalOf(const Box& box) {
  return lengthOf({box.maxX - box.minX, box.maxY - box.minY});
}

/// A segment, or the line through it. What it bounds lies on its left.
struct Edge {
  Point from;
  Point to;

  friend bool operator==(const Edge&, const Edge&) = default;

  Point along() const { return to - from; }
  Point at(double share) const { return from + share * along(); }
  Edge reversed() const { return {to, from}; }
  Point outwards() const { return unit({to.y - from.y, from.x - to.x}); }
  Box box() const {
    return {std::min(from.x, to.x), std::min(from.y, to.y), std::max(from.x, to.x),
            std::max(from.y, to.y)};
  }

  Point nearestTo(Point p) const {
    const double part = inner(p - from, along());
    const double whole = inner(along(), along());
    return part <= 0 ? from : part >= whole ? to : at(part / whole);
  }
};

inline std::vector<Edge> edgesOf(const Region& region) {
  std::vector<Edge> edges;
  edges.reserve(region.points.size());
  region.rings().forEach([&](std::span<const Point> ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      edges.push_back({ring[i], ring[i + 1 < ring.size() ? i + 1 : 0]});
    }
  });
  return edges;
}

/// Where the lines cross, roughly. Not finite if they are parallel.
inline Point crossingOf(const Edge& a, const Edge& b) {
  return a.to + (wedge(b.from - a.to, b.along()) / wedge(a.along(), b.along())) * a.along();
}

/// The shortest way from one segment to another that it does not cross, roughly.
inline Edge shortestLink(const Edge& a, const Edge& b) {
  return std::min({Edge{a.from, b.nearestTo(a.from)}, Edge{a.to, b.nearestTo(a.to)},
                   Edge{a.nearestTo(b.from), b.from}, Edge{a.nearestTo(b.to), b.to}},
                  [](const Edge& x, const Edge& y) {
                    return inner(x.along(), x.along()) < inner(y.along(), y.along());
                  });
}

/// Exact. Either may be a point.
inline bool comesWithin(const Edge& a, const Edge& b, double distance) {
  if (!a.box().reach(distance).meets(b.box())) return false;
  if (orient(a.from, a.to, b.from) * orient(a.from, a.to, b.to) <= 0 &&
      orient(b.from, b.to, a.from) * orient(b.from, b.to, a.to) <= 0 && a.box().meets(b.box())) {
    return true;
  }
  return distance > 0 &&
         (isWithin(a.from, b.from, b.to, distance) || isWithin(a.to, b.from, b.to, distance) ||
          isWithin(b.from, a.from, a.to, distance) || isWithin(b.to, a.from, a.to, distance));
}

/// Whether the way from a ring's corner to p starts strictly on the ring's left. Exact.
inline bool leadsInside(Point before, Point corner, Point after, Point p) {
  const bool isLeftOfFirst = orient(before, corner, p) > 0;
  const bool isLeftOfSecond = orient(corner, after, p) > 0;
  return orient(before, corner, after) > 0 ? isLeftOfFirst && isLeftOfSecond
                                           : isLeftOfFirst || isLeftOfSecond;
}

/// The cosine of the angle between the two edges at a corner, whichever side it is on.
inline double sharpness(Point before, Point corner, Point after) {
  const Point a = before - corner;
  const Point b = after - corner;
  return inner(a, b) / (lengthOf(a) * lengthOf(b));
}

/// The point infinitely near the start of an edge, just along it and just to its left. So it lies
/// on no edge, unless the edge is a point. Exact.
struct Probe {
  Edge edge;

  /// What an edge adds to the winding number, by crossing the ray to the right.
  int crossing(const Edge& other) const {
    const bool rises = isBelow(other.to);
    if (isBelow(other.from) == rises) return 0;
    int side = orient(other.from, other.to, edge.from);
    if (side == 0) side = cross(other.from, other.to, edge.from, edge.to);
    if (side == 0) side = dot(other.from, other.to, edge.from, edge.to);
    return (side > 0) == rises ? side : 0;
  }

  int winding(std::span<const Edge> cycle) const {
    int sum = 0;
    for (const Edge& other : cycle) sum += crossing(other);
    return sum;
  }

  Box ray() const { return {edge.from.x, edge.from.y, HUGE_VAL, edge.from.y}; }

 private:
  bool isBelow(Point p) const {
    if (p.y != edge.from.y) return p.y > edge.from.y;
    return edge.to.y != edge.from.y ? edge.to.y < edge.from.y : edge.to.x < edge.from.x;
  }
};

/// A bridge is at most this many times as long as it is wide.
inline constexpr double kSlenderness = 20;

}  // namespace convex_cover::detail::outlining
