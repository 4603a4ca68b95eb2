#pragma once

#include <convex_cover/detail/ring_store.h>

#include <algorithm>
#include <limits>
#include <span>

namespace convex_cover::detail {

struct Box {
  double minX;
  double minY;
  double maxX;
  double maxY;

  static constexpr Box empty() {
    constexpr double kInfinity = std::numeric_limits<double>::infinity();
    return {kInfinity, kInfinity, -kInfinity, -kInfinity};
  }

  static Box of(Point p) { return {p.x, p.y, p.x, p.y}; }

  static Box of(std::span<const Point> points) {
    Box box = empty();
    for (const Point p : points) box.include(of(p));
    return box;
  }

  static Box of(const Ring& ring) {
    Box box{ring.points[0].x, ring.points[0].y, ring.points[ring.greatest].x, ring.points[0].y};
    for (const Point p : ring.corners()) {
      box.minY = std::min(box.minY, p.y);
      box.maxY = std::max(box.maxY, p.y);
    }
    return box;
  }

  void include(const Box& other) {
    minX = std::min(minX, other.minX);
    minY = std::min(minY, other.minY);
    maxX = std::max(maxX, other.maxX);
    maxY = std::max(maxY, other.maxY);
  }

  bool meets(const Box& other) const {
    return minX <= other.maxX && other.minX <= maxX && minY <= other.maxY && other.minY <= maxY;
  }

  /// Of its coordinates, without their signs.
  double largest() const { return std::max({-minX, -minY, maxX, maxY}); }

  bool meetsAxis() const { return (minX <= 0 && maxX >= 0) || (minY <= 0 && maxY >= 0); }

  /// Meets every box within `distance` of this one: rounding is monotonic, so it never moves a
  /// side past a double that the true side reaches.
  Box reach(double distance) const {
    return {minX - distance, minY - distance, maxX + distance, maxY + distance};
  }
};

}  // namespace convex_cover::detail
