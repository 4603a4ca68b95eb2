#pragma once

#include <convex_cover/detail/ring_store.h>

#include <vector>

#include "support/box_tree.h"

namespace convex_cover::detail::simplifying {

/// The few neighbours that a search must steer round.
class Obstacles {
 public:
  /// The rings' corners must outlive the use.
  void reset(std::vector<Ring> rings, double clearance);

  bool empty() const { return rings_.empty(); }

  /// Whether the triangle is more than the clearance from all of them. Exact.
  bool areClearOf(Point a, Point b, Point c);

 private:
  std::vector<Ring> rings_;
  double clearance_ = 0;
  BoxTree tree_;
  RingStore scratch_;
};

}  // namespace convex_cover::detail::simplifying
