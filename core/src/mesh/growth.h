#pragma once

#include <span>
#include <vector>

#include "margin/margin.h"
#include "mesh/overlay.h"

namespace convex_cover::detail::meshing {

/// Grows shapes that need not be convex by the polygon that cover() uses. One for each thread.
class Grower {
 public:
  Grower(int segments, Pace& pace) : margin_(segments), pace_(pace) {}

  /// The region of a shape with a positive margin. `hull` is that of its vertices. A line has no
  /// ends of rings.
  Region grow(Rings shape, const Ring& hull, double radius);

 private:
  Region grownConvex(const Ring& ring);
  void addLine(std::span<const Point> line, bool isClosed);
  void addRightSide(std::span<const Point> ring);
  std::size_t supportOf(Point from, Point to) const;
  void uniteParts();

  Margin margin_;
  Pace& pace_;
  RingStore store_;
  double radius_ = 0;
  std::span<const Point> pen_;
  Uniter uniter_;
  std::vector<Region> parts_;      ///< Convex, and not yet united.
  std::vector<Region> stretches_;  ///< Each the union of parts in a row.
};

}  // namespace convex_cover::detail::meshing
