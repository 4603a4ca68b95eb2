#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "support/box.h"

namespace convex_cover::detail::simplifying {

/// A tree over boxes in a spatial order. Unlike in a BoxTree, a box may change or become empty.
class MovingBoxes {
 public:
  /// O(n).
  void reset(Buffer<Box> boxes);

  /// Gives up the boxes. Only reset() may follow.
  Buffer<Box> release() { return std::move(levels_[0]); }

  /// O(log n).
  void set(std::uint32_t index, const Box& box);

  const Box& operator[](std::uint32_t index) const { return levels_[0][index]; }
  const Box& bounds() const { return levels_.back()[0]; }

  /// Calls found(index), in rising order, for each box that meets the zone, until it returns true.
  /// Skips all under an inner node if mayHold(its box) is false.
  template <class MayHold, class Found>
  bool any(const Box& zone, MayHold mayHold, Found found) const {
    return anyUnder(levels_.size() - 1, 0, zone, mayHold, found);
  }

  /// Up to `count` other boxes, the nearest first. `scale` keeps squared distances in range.
  std::vector<std::uint32_t> nearest(std::uint32_t index, std::size_t count, double scale) const;

 private:
  static constexpr std::size_t kFan = 8;
  struct NearestSearch;

  std::pair<std::size_t, std::size_t> childrenOf(std::size_t level, std::size_t node) const {
    return {node * kFan, std::min((node + 1) * kFan, levels_[level - 1].size())};
  }
  Box boundsOfChildren(std::size_t level, std::size_t node) const;

  template <class MayHold, class Found>
  bool anyUnder(std::size_t level, std::size_t node, const Box& zone, MayHold& mayHold,
                Found& found) const {
    const auto [begin, end] = childrenOf(level, node);
    for (std::size_t child = begin; child < end; ++child) {
      const Box& box = levels_[level - 1][child];
      if (!box.meets(zone) || box.minX > box.maxX) continue;
      if (level == 1 ? found(static_cast<std::uint32_t>(child))
                     : mayHold(box) && anyUnder(level - 1, child, zone, mayHold, found)) {
        return true;
      }
    }
    return false;
  }

  std::vector<Buffer<Box>> levels_;  ///< The boxes first, and the root last. At least two.
};

}  // namespace convex_cover::detail::simplifying
