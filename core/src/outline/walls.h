#pragma once

#include <vector>

#include "outline/plane.h"
#include "support/box_tree.h"

namespace convex_cover::detail::outlining {

/// BoxTree::any(), which passes over each entry that isWorthOpening(level, entry) refuses. The zone
/// may shrink on the way.
template <class IsWorthOpening, class Found>
bool anyWhere(const BoxTree& tree, const Box& zone, const IsWorthOpening& isWorthOpening,
              const Found& found, unsigned level, std::size_t node = 0) {
  for (unsigned mask = tree.overlaps(level, node, zone); mask != 0; mask &= mask - 1) {
    const std::size_t entry = node * BoxTree::kFan + std::countr_zero(mask);
    if (!isWorthOpening(level, entry)) continue;
    if (level == 0 ? found(static_cast<Id>(entry))
                   : anyWhere(tree, zone, isWorthOpening, found, level - 1, entry)) {
      return true;
    }
  }
  return false;
}

/// Whether all the boxes under an entry of a tree have numbers from `begin` to before `end`.
inline bool isUnder(unsigned level, std::size_t entry, std::size_t begin, std::size_t end) {
  const unsigned bits = BoxTree::kFanBits * level;
  return entry << bits >= begin && (entry + 1) << bits <= end;
}

/// A line, and what lies on its left or within a distance of it.
class LeftSide {
 public:
  LeftSide(const Edge& line, double distance)
      : from_(line.from),
        along_(line.along()),
        room_(1.01 * distance * (std::abs(along_.x) + std::abs(along_.y))) {}

  /// False only if the box is wholly off it.
  bool mayMeet(const Box& box) const {
    const double l = along_.x * ((along_.x > 0 ? box.maxY : box.minY) - from_.y);
    const double r = along_.y * ((along_.y > 0 ? box.minX : box.maxX) - from_.x);
    return l - r + crossErrorBound(l, r) + room_ >= 0;
  }

 private:
  Point from_;
  Point along_;
  double room_;
};

/// The same rings along a Hilbert curve, each from its least corner.
Region inSpatialOrder(const Region& region, Pace& pace);

/// Edges that do not move, in rings or in paths, and the questions that the search asks of them.
class Walls {
 public:
  /// Edge i starts at point i of the region, whose rings should be in a spatial order.
  explicit Walls(const Region& region = {});

  /// Edges that follow each other make a path. They bound nothing.
  explicit Walls(std::vector<Edge> edges);

  std::size_t size() const { return edges_.size(); }
  const Edge& operator[](Id edge) const { return edges_[edge]; }
  Id ringOf(Id edge) const { return ringOf_[edge]; }
  Id previous(Id edge) const;
  const BoxTree& tree() const { return tree_; }

  /// Calls found(edge) for at least those within the distance of the segment, until it is true.
  template <class Found>
  bool anyNear(const Edge& segment, double distance, const Found& found) const {
    const LeftSide left(segment, distance);
    const LeftSide right(segment.reversed(), distance);
    const auto isNear = [&](unsigned level, std::size_t entry) {
      const Box box = tree_.box(level, entry);
      return left.mayMeet(box) && right.mayMeet(box);
    };
    return anyWhere(tree_, segment.box().reach(distance), isNear, found, tree_.topLevel());
  }

  /// Calls found(probe) beside the first edge of each ring or path that starts in the box.
  template <class Found>
  bool anyStart(const Box& box, const Found& found) const {
    return startTree_.any(box, [&](Id ring) { return found(Probe{edges_[starts_[ring]]}); });
  }

  // These are exact.
  bool comeWithin(const Edge& segment, double distance) const;

  /// Whether the segment passes from a ring to its left. The rings must not touch.
  bool areEnteredBy(const Edge& segment) const;

  /// The first edge to the right of the probe that is not of the ring; or kNone.
  Id firstToTheRight(const Probe& probe, Id ignoredRing = kNone) const;

  /// Whether the rings have the probe on their left.
  bool hold(const Probe& probe) const;

 private:
  void index();

  std::vector<Edge> edges_;
  std::vector<Id> ringOf_;
  std::vector<Id> starts_;  ///< Of the rings, and then the end.
  bool areRings_;
  BoxTree tree_;
  BoxTree startTree_;
};

/// How the rings of a region lie in each other. They must not touch.
class Nesting {
 public:
  Nesting(const Region& region, const Walls& walls, Pace& pace);

  bool isHole(Id ring) const { return isHole_[ring]; }

  /// The shell of a hole, or the hole that a shell lies in, or kNone.
  Id parent(Id ring) const { return parents_[ring]; }
  Id shellOf(Id ring) const { return isHole(ring) ? parent(ring) : ring; }

  /// The innermost ring round the point, or kNone.
  Id ringRound(const Probe& probe, Id ignoredRing = kNone) const;

 private:
  const Walls& walls_;
  std::vector<bool> isHole_;
  std::vector<Id> parents_;
};

}  // namespace convex_cover::detail::outlining
