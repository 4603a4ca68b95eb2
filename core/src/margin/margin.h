#pragma once

#include <convex_cover/cover.h>

#include <vector>

#include "support/box.h"

namespace convex_cover::detail {

/// value + offset, rounded in the direction of the offset.
double addOutwards(double value, double offset);

/// Throws std::invalid_argument unless the margins and the segments suit so many shapes.
void requireMargins(const CoverOptions& options, std::size_t shapeCount);

/// Whether any shape grows. O(shapes).
bool hasMargin(const CoverOptions& options);

/// The margin of all shapes plus the shape's own, rounded up. Throws std::invalid_argument if the
/// sum overflows.
double marginOf(const CoverOptions& options, std::size_t shape);

/// Grows convex sets by a polygon drawn round a circle, with every sum rounded outwards. A radius
/// must be finite and at least 0. Throws std::invalid_argument if a coordinate overflows.
class Margin {
 public:
  explicit Margin(int segments);

  /// Keeps in `store` a set that holds every point within the radius of `ring`. Linear in the
  /// corners of the result.
  Ring grow(const Ring& ring, double radius, RingStore& store);

  /// The box of what grow() gives.
  static Box grow(const Box& box, double radius);

  /// The polygon for a positive radius: closed, and counter-clockwise from its least corner. Valid
  /// until another radius is used.
  std::span<const Point> pen(double radius);

 private:
  std::vector<double> unitCoordinates_;  ///< The x of a quarter of the pen of radius 1, falling.
  double radius_ = 0;
  std::vector<Point> pen_;
  std::vector<Point> sums_;
  RingStore scratch_;
};

}  // namespace convex_cover::detail
