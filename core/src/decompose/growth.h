#pragma once

#include <span>
#include <vector>

#include "decompose/pace.h"
#include "decompose/region.h"
#include "margin/margin.h"

namespace convex_cover::detail::decomposing {

/// Grows shapes that need not be convex by the polygon that cover() uses. One for each thread.
class Grower {
 public:
  explicit Grower(int segments) : margin_(segments) {}

  /// The region of a shape with a positive margin. `hull` is that of its vertices, and `ringEnds`
  /// is empty for a line.
  Region grow(Rings shape, const Ring& hull, double radius, Pace& pace);

 private:
  void addLine(std::span<const Point> line, bool isClosed);
  void addRightSide(std::span<const Point> ring);
  std::size_t supportOf(Point from, Point to) const;

  Margin margin_;
  RingStore store_;
  double radius_ = 0;
  std::vector<Point> pen_;
  std::vector<Region> parts_;
};

/// Whether the one ring, closed or not, runs through the corners of the hull and no other vertex.
bool isHull(Rings shape, std::span<const Point> hull);

}  // namespace convex_cover::detail::decomposing
