#pragma once

#include "rays/box_tree.h"
#include "tiles/tiling.h"

namespace convex_cover::detail {

/// Finds rings by their boxes. Fast on real data, but with no bound where many boxes overlap.
class RingIndex {
 public:
  RingIndex(std::span<const Ring> rings, ThreadTeam& team) : order_(spatialOrder(rings, {}, team)) {
    tree_.resize(rings.size());
    team.forSlices(rings.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) tree_.set(i, Box::of(rings[order_[i].index]));
    });
    tree_.seal();
  }

  /// Calls found(index) for each ring whose box meets the zone, until it returns true.
  template <class Found>
  bool any(const Box& zone, CancelPoller& poller, Found found) const {
    return tree_.any(zone, [&](std::uint32_t place) {
      poller.tick();
      return found(order_[place].index);
    });
  }

 private:
  Buffer<Keyed> order_;
  BoxTree tree_;
};

}  // namespace convex_cover::detail
