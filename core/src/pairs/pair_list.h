#pragma once

#include <vector>

#include "hull/distance.h"
#include "support/sorting.h"

namespace convex_cover::detail {

/// Collects pairs of rings that are within a distance. A pair may come more than once.
class PairList {
 public:
  PairList(std::span<const Ring> rings, double distance, ThreadTeam& team)
      : rings_(rings), distance_(distance), poller_(team) {}

  std::span<const Ring> rings() const { return rings_; }
  double distance() const { return distance_; }

  /// Whether the two are near; if so they are added.
  bool addIfNear(std::uint32_t a, std::uint32_t b) {
    poller_.tick();
    const bool isNear = areWithin(outlineOf(rings_[a]), outlineOf(rings_[b]), distance_);
    if (isNear) pairs.push_back({std::max(a, b), std::min(a, b)});
    return isNear;
  }

  std::vector<Keyed> pairs;  ///< The key is the greater of the two.

 private:
  std::span<const Ring> rings_;
  double distance_;
  CancelPoller poller_;
};

}  // namespace convex_cover::detail
