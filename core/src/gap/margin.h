#pragma once

#include <convex_cover/detail/ring_store.h>

#include <vector>

#include "support/box.h"

namespace convex_cover::detail {

/// Grows convex sets by a polygon drawn round a circle, with every sum rounded outwards.
class Margin {
 public:
  /// Needs a positive, finite radius.
  Margin(double radius, int segments);

  /// Keeps in `store` a set that holds every point within the radius of `ring`. Throws
  /// std::invalid_argument if a coordinate overflows.
  Ring grow(const Ring& ring, RingStore& store);

  /// The box of what grow() gives.
  Box grow(const Box& box) const;

 private:
  std::vector<Point> pen_;  ///< Closed, counter-clockwise from its least corner.
  std::vector<Point> sums_;
};

}  // namespace convex_cover::detail
