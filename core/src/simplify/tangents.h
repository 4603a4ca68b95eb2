#pragma once

#include <convex_cover/detail/ring_store.h>

#include <cstdint>
#include <optional>
#include <vector>

#include "spatial/vectors.h"

namespace convex_cover::detail::simplifying {

/// Names a line that touches a polygon. Edge e lies on line e * kPerEdge; the lines after it pivot
/// on the edge's end, and turn towards the next edge. Positions run on from lap to lap.
using Position = std::int64_t;
inline constexpr int kPivotBits = 10;
inline constexpr Position kPerEdge = Position{1} << kPivotBits;

/// The numbers of the corners at which a line meets the polygon, and leaves it.
inline Position firstCorner(Position line) {
  return (line + kPerEdge - 1) >> kPivotBits;
}
inline Position lastCorner(Position line) {
  return (line >> kPivotBits) + 1;
}

/// A line at a position, in the frame of its Tangents.
struct Tangent {
  Position position;
  Point direction;
  Point first;
  Point last;
  double sweptToFirst;  ///< The area of the fan from corner 0, laps included.
  double sweptToLast;
};

/// The lines that touch one polygon. Two of them enclose an *ear* with the boundary between them,
/// and the *apex* of the ear is where they cross. Works in a frame scaled so that nothing
/// overflows, in whose units all areas are.
class Tangents {
 public:
  /// Needs three corners or more, which must outlive the use. O(n); all else is O(1).
  void reset(const Ring& polygon);

  Position edges() const { return polygon_.size; }
  Position lap() const { return edges() * kPerEdge; }
  double area() const { return swept_.back(); }
  bool isNearOverflow() const { return std::min(scale_.x, scale_.y) < 0x1p-1000; }

  Tangent at(Position position) const;

  Tangent lapAfter(Tangent line) const {
    line.position += lap();
    line.sweptToFirst += area();
    line.sweptToLast += area();
    return line;
  }

  static bool meetAtCorner(const Tangent& from, const Tangent& to) {
    return lastCorner(from.position) >= firstCorner(to.position);
  }

  /// Infinite from half a turn on. Needs `to` after `from`, by less than a lap.
  static double earArea(const Tangent& from, const Tangent& to) {
    if (meetAtCorner(from, to)) return 0;
    const double turn = wedge(from.direction, to.direction);
    if (!(turn > 0)) return HUGE_VAL;
    const Point chord = to.first - from.last;
    const double triangle = wedge(from.direction, chord) * wedge(chord, to.direction) / turn;
    const double underChord = wedge(from.last, to.first);
    return std::max(0.0, (triangle + underChord) / 2 - (to.sweptToFirst - from.sweptToLast));
  }

  /// The cosine of the turn between two lines, after a shear that makes the polygon fat.
  double cosineOfTurn(const Tangent& from, const Tangent& to) const;

  // These give the polygon's own coordinates.
  Point corner(Position number) const { return polygon_.points[wrapped(number).index]; }

  /// Rounded either way, and perhaps not finite. Needs an ear of finite area.
  Point apex(const Tangent& from, const Tangent& to) const;

  /// A point near the apex that is on or outside both lines, if there is one in range.
  std::optional<Point> outerApex(const Tangent& from, const Tangent& to) const;

 private:
  struct Wrapped {
    std::size_t index;
    double sweptInLaps;
  };

  Wrapped wrapped(Position corner) const;
  Point scaled(Point p) const { return {p.x * scale_.x, p.y * scale_.y}; }
  Point unscaled(Point p) const { return {p.x / scale_.x + 0.0, p.y / scale_.y + 0.0}; }
  Point scaledApex(const Tangent& from, const Tangent& to) const;
  Point fattened(Point direction) const;
  bool isOnOrOutside(const Tangent& line, Point p) const;

  Ring polygon_{};
  Point scale_{};
  std::vector<Point> corners_;  ///< Scaled, from corner 0, and closed.
  std::vector<double> swept_;
  Point spine_{};          ///< From the least corner to the greatest.
  double spineToWidth_{};  ///< Brings the polygon's width across the spine to the spine's run.
};

}  // namespace convex_cover::detail::simplifying
