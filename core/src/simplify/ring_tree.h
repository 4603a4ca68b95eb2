#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "spatial/slab.h"
#include "support/thread_team.h"

namespace convex_cover::detail::simplifying {

struct Neighbour {
  double distance;  ///< Squared, scaled and rounded.
  std::uint32_t index;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes its 0 for a pointer.
  friend auto operator<=>(const Neighbour&, const Neighbour&) = default;
};

/// A tree over rings in treeOrder(). Unlike in a BoxTree, a ring may change or be hidden. Each node
/// has a box, and also two slabs if the boxes under it are crowded.
class RingTree {
 public:
  using Test = std::function<bool(std::uint32_t)>;

  /// Keeps the view of the rings, of which those with no corner are hidden. `scale` keeps areas and
  /// distances in range. O(n), or O(n log n) with slabs.
  void reset(std::span<const Ring> rings, double scale, ThreadTeam& team);

  /// Takes note of a ring that is new or was hidden. O(log n), and a walk round the ring.
  void update(std::uint32_t index);

  /// Returns what show() needs to undo it. Both are O(log n).
  Box hide(std::uint32_t index);
  void show(std::uint32_t index, const Box& box);

  /// Tests at least those that are within `distance` of the ring, until one passes. It begins with
  /// those near to `first` in the order.
  bool any(const Ring& ring, double distance, std::uint32_t first, const Test& test) const;

  /// Up to `count` others, the nearest first. Needs them all apart from that ring.
  void findNearest(std::uint32_t index, std::size_t count, std::vector<Neighbour>& found) const;

 private:
  static constexpr std::size_t kFanBits = 3;
  static constexpr std::size_t kFan = 1 << kFanBits;
  class Probe;

  struct Slabs {
    Slab first;
    Slab second;

    void include(const Ring& ring) {
      if (first.exists()) first.include(ring);
      if (second.exists()) second.include(ring);
    }
    double distanceTo(const Ring& ring) const {
      return std::max(first.exists() ? first.distanceTo(ring) : 0,
                      second.exists() ? second.distanceTo(ring) : 0);
    }
  };

  std::pair<std::size_t, std::size_t> childrenOf(std::size_t level, std::size_t node) const {
    return {node * kFan, std::min((node + 1) * kFan, boxes_[level - 1].size())};
  }
  Box boundsOfChildren(std::size_t level, std::size_t node) const;
  static Slabs slabsRound(std::span<const Ring> rings);
  bool anyUnder(std::size_t level, std::size_t node, Probe& probe, double distance,
                std::uint32_t first, const Test& test) const;
  void findNearestUnder(std::size_t level, std::size_t node, Probe& probe, std::size_t count,
                        std::vector<Neighbour>& found) const;

  std::span<const Ring> rings_;
  double scale_ = 1;
  std::vector<Buffer<Box>> boxes_;  ///< By level: the rings' first, the root's last. At least two.
  std::vector<std::vector<Slabs>> slabs_;  ///< Likewise, but the rings have none.
};

}  // namespace convex_cover::detail::simplifying
