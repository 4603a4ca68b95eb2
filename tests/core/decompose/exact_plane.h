#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "exact/dyadic.h"  // Only for Boost's integers, with their warning silenced.
#include "support/scene.h"

// Geometry on integers of any size. It shares no arithmetic with the library.
namespace convex_cover::testing::exact {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

/// The point (x / w, y / w), with w > 0.
struct Spot {
  Integer x;
  Integer y;
  Integer w = 1;

  friend bool operator==(const Spot&, const Spot&) = default;
};

/// Its ends have w = 1.
struct Stretch {
  Spot from;
  Spot to;
};

/// The edges of a line, or of all the rings of an area. A point is one edge.
struct Outline {
  std::vector<Stretch> edges;
  bool isArea = true;
};

/// Turns doubles into integers, by a power of two that suits all that it was shown.
class Grid {
 public:
  void fit(double value) {
    if (value == 0 || !std::isfinite(value)) return;
    int exponent = std::ilogb(value);
    while (std::ldexp(value, -exponent) != std::trunc(std::ldexp(value, -exponent))) --exponent;
    unit_ = std::min(unit_, exponent);
  }

  Integer operator()(double value) const {
    if (value == 0) return 0;
    const int exponent = std::max(unit_, std::ilogb(value) - 52);
    const Integer digits = static_cast<std::int64_t>(std::ldexp(std::abs(value), -exponent));
    return (digits << (exponent - unit_)) * (value < 0 ? -1 : 1);
  }

  Spot operator()(Point p) const { return {(*this)(p.x), (*this)(p.y)}; }

  Outline operator()(const Scene& rings, bool isArea) const {
    Outline outline{{}, isArea};
    for (const Vertices& ring : rings) {
      for (std::size_t i = isArea || ring.size() == 1 ? 0 : 1; i < ring.size(); ++i) {
        outline.edges.push_back(
            {(*this)(ring[i == 0 ? ring.size() - 1 : i - 1]), (*this)(ring[i])});
      }
    }
    return outline;
  }

 private:
  int unit_ = 1023;
};

/// Positive on the left of the edge, and in proportion to the distance from its line.
inline Integer leftOf(const Stretch& edge, const Spot& p) {
  return (edge.to.x - edge.from.x) * (p.y - edge.from.y * p.w) -
         (edge.to.y - edge.from.y) * (p.x - edge.from.x * p.w);
}

/// Grows along the edge, from 0 at its start.
inline Integer along(const Stretch& edge, const Spot& p) {
  return (edge.to.x - edge.from.x) * (p.x - edge.from.x * p.w) +
         (edge.to.y - edge.from.y) * (p.y - edge.from.y * p.w);
}

inline bool crosses(const Stretch& a, const Stretch& b) {
  return leftOf(a, b.from).sign() * leftOf(a, b.to).sign() < 0 &&
         leftOf(b, a.from).sign() * leftOf(b, a.to).sign() < 0;
}

/// The sign of the distance less the limit.
inline int compareDistance(const Spot& p, const Stretch& edge, const Integer& limit) {
  const Integer squaredLimit = limit * limit * p.w * p.w;
  const Integer length = along(edge, edge.to);
  const Integer reached = along(edge, p);
  if (reached > 0 && reached < length * p.w) {
    const Integer height = leftOf(edge, p);
    return (height * height - squaredLimit * length).sign();
  }
  const Spot& end = reached > 0 ? edge.to : edge.from;
  const Integer dx = p.x - end.x * p.w;
  const Integer dy = p.y - end.y * p.w;
  return (dx * dx + dy * dy - squaredLimit).sign();
}

inline int compareDistance(const Stretch& a, const Stretch& b, const Integer& limit) {
  if (crosses(a, b)) return -limit.sign();
  return std::min({compareDistance(a.from, b, limit), compareDistance(a.to, b, limit),
                   compareDistance(b.from, a, limit), compareDistance(b.to, a, limit)});
}

/// By the even-odd rule. A point on an edge may go either way.
inline bool isInside(const Spot& p, const Outline& outline) {
  bool isOdd = false;
  for (const Stretch& edge : outline.edges) {
    const bool endsAbove = edge.to.y * p.w > p.y;
    if ((edge.from.y * p.w > p.y) != endsAbove) isOdd ^= (leftOf(edge, p) > 0) == endsAbove;
  }
  return outline.isArea && isOdd;
}

inline bool isWithin(const Spot& p, const Outline& outline, const Integer& limit) {
  return isInside(p, outline) || std::ranges::any_of(outline.edges, [&](const Stretch& edge) {
           return compareDistance(p, edge, limit) <= 0;
         });
}

inline int compareDistance(const Outline& a, const Outline& b, const Integer& limit) {
  int least = 1;
  for (const Stretch& edge : a.edges) {
    if (isInside(edge.from, b)) return -limit.sign();
    for (const Stretch& other : b.edges) {
      least = std::min(least, compareDistance(edge, other, limit));
      if (least < 0) return least;
    }
  }
  const auto startsInside = [&](const Stretch& edge) { return isInside(edge.from, a); };
  return std::ranges::any_of(b.edges, startsInside) ? -limit.sign() : least;
}

/// Walks along each side of the edge, infinitely close to it, and calls visit(point, isIn) for each
/// face of the areas that it passes: a point of the edge beside it, and which areas hold it.
template <class Visit>
void forEachFaceBeside(const Stretch& line, const std::vector<Outline>& outlines, Visit visit) {
  struct Stop {
    Integer part;  // Of the way along the line.
    Integer whole;
    std::size_t outline;
    int side;  // That of the walk which meets it, or 0 for both.
  };
  if (line.from == line.to) return;
  std::vector<Stop> stops{{0, 1, SIZE_MAX, 0}, {1, 1, SIZE_MAX, 0}};
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    for (const Stretch& edge : outlines[i].edges) {
      const int from = leftOf(line, edge.from).sign();
      const int to = leftOf(line, edge.to).sign();
      if (from == to || !outlines[i].isArea) continue;
      const Integer part = leftOf(edge, line.from);
      const Integer whole = part - leftOf(edge, line.to);
      stops.push_back({part * whole.sign(), abs(whole), i, from + to});
    }
  }
  const auto isBefore = [](const Stop& a, const Stop& b) {
    return a.part * b.whole < b.part * a.whole;
  };
  std::sort(stops.begin(), stops.end(), isBefore);
  for (const int side : {1, -1}) {
    std::vector<bool> isIn(outlines.size());
    for (std::size_t i = 0; i + 1 < stops.size(); ++i) {
      const Stop& stop = stops[i];
      const Stop& next = stops[i + 1];
      if (stop.outline != SIZE_MAX && stop.side != -side) isIn[stop.outline].flip();
      if (stop.part < 0 || next.part > next.whole || !isBefore(stop, next)) continue;
      const Integer part = stop.part * next.whole + next.part * stop.whole;
      const Integer whole = 2 * stop.whole * next.whole;
      visit(Spot{line.from.x * whole + (line.to.x - line.from.x) * part,
                 line.from.y * whole + (line.to.y - line.from.y) * part, whole},
            isIn);
    }
  }
}

}  // namespace convex_cover::testing::exact
