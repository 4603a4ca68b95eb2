#pragma once

#include "support/box_tree.h"
#include "support/tuning.h"
#include "tiles/tiling.h"

namespace convex_cover::detail {

/// Finds rings by their boxes. Fast on real data, but with no bound where many boxes overlap: so
/// every search is on a budget.
class RingIndex {
 public:
  RingIndex(std::span<const Ring> rings, ThreadTeam& team) : order_(spatialOrder(rings, {}, team)) {
    tree_.resize(rings.size());
    team.forSlices(rings.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) tree_.set(i, Box::of(rings[order_[i].index]));
    });
    tree_.seal();
  }

  /// Places number the rings in spatial order.
  std::uint32_t ringAt(std::size_t place) const { return order_[place].index; }
  Box boxAt(std::size_t place) const { return tree_.box(0, place); }

  /// Calls found(ring) for each ring from `firstPlace` on whose box meets the zone, until it
  /// returns true. Each call and each node is paid from `budget`. If that ends below zero, the
  /// search may have been cut short.
  template <class Found>
  void search(const Box& zone, std::size_t firstPlace, std::int64_t& budget, CancelPoller& poller,
              Found found) const {
    poller.tick();
    tree_.any(zone, firstPlace, budget, [&](std::uint32_t place) {
      poller.tick();
      return (budget -= Tuning::kTestCost) < 0 || found(ringAt(place));
    });
  }

 private:
  Buffer<Keyed> order_;
  BoxTree tree_;
};

}  // namespace convex_cover::detail
