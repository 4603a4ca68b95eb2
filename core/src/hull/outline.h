#pragma once

#include <convex_cover/detail/ring_store.h>

#include <array>
#include <cstddef>

#include "support/steps.h"

namespace convex_cover::detail {

/// The two chains of a hull. Multiplying orient() by a side makes outwards positive.
enum Side : int { kLower = -1, kUpper = 1 };

/// An edge of one chain, with from < to.
struct Edge {
  Point from;
  Point to;
  Side side;
};

/// A cursor for binary search over the edges of a chain that lies in an array. TreeChain has the
/// same interface, so each query is written once.
class FlatChain {
 public:
  FlatChain(const Point* least, std::ptrdiff_t stride, std::ptrdiff_t edges)
      : least_(least), stride_(stride), end_(edges) {}

  bool exhausted() const { return begin_ >= end_; }
  Point from() const { return least_[middle() * stride_]; }
  Point to() const { return least_[(middle() + 1) * stride_]; }

  /// Keeps the edges before, or after, the current one.
  void goLeft() {
    countSteps();
    end_ = middle();
  }
  void goRight() {
    countSteps();
    begin_ = middle() + 1;
  }

  /// Calls action(from, to) for each edge in order, until it returns true.
  template <class Action>
  bool anyEdge(Action action) const {
    for (std::ptrdiff_t i = begin_; i < end_; ++i) {
      countSteps();
      if (action(least_[i * stride_], least_[(i + 1) * stride_])) return true;
    }
    return false;
  }

 private:
  std::ptrdiff_t middle() const { return (begin_ + end_) >> 1; }

  const Point* least_;
  std::ptrdiff_t stride_;
  std::ptrdiff_t begin_ = 0;
  std::ptrdiff_t end_;
};

/// A view of a convex set as two chains from its least corner to its greatest. A segment has its
/// one edge in both chains; a point has no edge.
template <class Chain>
struct Outline {
  Point least;
  Point greatest;
  Chain lower;
  Chain upper;
  std::size_t size;  ///< Corners.

  const Chain& chain(Side side) const { return side == kLower ? lower : upper; }
};

using FlatOutline = Outline<FlatChain>;

inline FlatOutline outlineOf(const Ring& ring) {
  const std::ptrdiff_t upperEdges = ring.size == 1 ? 0 : ring.size - ring.greatest;
  return {ring.points[0], ring.points[ring.greatest], FlatChain(ring.points, 1, ring.greatest),
          FlatChain(ring.points + ring.size, -1, upperEdges), ring.size};
}

/// Needs ends[0] < ends[1].
inline FlatOutline outlineOf(const std::array<Point, 2>& ends) {
  const FlatChain chain(ends.data(), 1, 1);
  return {ends[0], ends[1], chain, chain, 2};
}

/// Calls action(corner) along one chain, both ends included.
template <class Chain, class Action>
void forEachCorner(const Outline<Chain>& outline, Side side, Action action) {
  action(outline.least);
  outline.chain(side).anyEdge([&](Point /*from*/, Point to) {
    action(to);
    return false;
  });
}

}  // namespace convex_cover::detail
