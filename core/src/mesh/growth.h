#pragma once

#include <functional>
#include <span>
#include <vector>

#include "margin/margin.h"
#include "mesh/overlay.h"

namespace convex_cover::detail::meshing {

/// Grows shapes that need not be convex by the polygon that cover() uses. One for each thread.
class Grower {
 public:
  Grower(int segments, Pace& pace) : margin_(segments), pace_(pace) {}

  /// The region of a shape with a positive margin, which may be tangled. A line has no ends of
  /// rings.
  Region grow(Rings shape, double radius);

 private:
  using PartAction = std::function<void(Point from, Point to, std::span<const Point> part)>;

  Region grownInOneGo(const Region& inside);
  Region grownConvex(const Ring& ring);
  void addLine(std::span<const Point> line, bool isClosed);
  void addRightSide(std::span<const Point> ring);
  void forEachPart(std::span<const Point> ring, const PartAction& action);
  std::size_t supportOf(Point from, Point to) const;
  void uniteParts();

  Margin margin_;
  Pace& pace_;
  RingStore store_;
  RingStore hullStore_;
  double radius_ = 0;
  std::span<const Point> pen_;
  std::vector<Region> parts_;      ///< Convex, and not yet united.
  std::vector<Region> stretches_;  ///< Each the union of parts in a row.
};

}  // namespace convex_cover::detail::meshing
