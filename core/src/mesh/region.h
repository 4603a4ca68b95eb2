#pragma once

#include <convex_cover/point.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "support/box.h"

namespace convex_cover::detail::meshing {

/// Rings that lie end to end. Each is closed by an edge from its last point to its first.
struct Rings {
  std::span<const Point> points;
  std::span<const std::uint32_t> ends;

  /// Calls action(ring) for each ring that has a point.
  template <class Action>
  void forEach(Action action) const {
    std::uint32_t begin = 0;
    for (const std::uint32_t end : ends) {
      if (end > begin) action(points.subspan(begin, end - begin));
      begin = end;
    }
  }
};

/// An area, as rings that have it on their left. They may touch at a point, but never cross. Every
/// vertex is a turn.
struct Region {
  std::vector<Point> points;
  std::vector<std::uint32_t> ends;
  double drift = 0;  ///< How far rounding at crossings may have taken it past the true area.

  /// Whether its rings may cross after all. It is then what they wind round, never negatively.
  bool isTangled = false;

  static Region ofRing(std::span<const Point> corners) {
    return {{corners.begin(), corners.end()}, {static_cast<std::uint32_t>(corners.size())}};
  }

  void addRing(std::span<const Point> ring) {
    points.insert(points.end(), ring.begin(), ring.end());
    ends.push_back(points.size());
  }

  /// Adds the rings of another.
  void add(const Region& other) {
    other.rings().forEach([&](std::span<const Point> ring) { addRing(ring); });
    drift = std::max(drift, other.drift);
  }

  /// Adds them the other way round, so that they take away what they bound.
  void subtract(const Region& other) {
    other.rings().forEach([&](std::span<const Point> ring) {
      points.insert(points.end(), ring.rbegin(), ring.rend());
      ends.push_back(points.size());
    });
  }

  Rings rings() const { return {points, ends}; }
  bool isEmpty() const { return points.empty(); }
};

inline constexpr Box kWholePlane{-HUGE_VAL, -HUGE_VAL, HUGE_VAL, HUGE_VAL};

/// Counter-clockwise from the least.
inline std::array<Point, 4> cornersOf(const Box& box) {
  return {{{box.minX, box.minY}, {box.maxX, box.minY}, {box.maxX, box.maxY}, {box.minX, box.maxY}}};
}

/// Whether there is one ring, closed or not, and its vertices are just the corners of the hull.
bool isHull(Rings shape, std::span<const Point> hull);

/// The usual building, without the cost of a mesh: one short ring that turns at each vertex and
/// meets itself nowhere. Nothing for any other shape.
std::optional<Region> regionIfPlain(Rings shape);

}  // namespace convex_cover::detail::meshing
