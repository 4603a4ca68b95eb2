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

  bool areNear(const Ring& a, const Ring& b) {
    poller_.tick();
    return areWithin(outlineOf(a), outlineOf(b), distance_);
  }

  void add(std::uint32_t a, std::uint32_t b) { pairs.push_back({std::max(a, b), std::min(a, b)}); }

  /// Whether the two are near; if so they are added.
  bool addIfNear(std::uint32_t a, std::uint32_t b) {
    const bool isNear = areNear(rings_[a], rings_[b]);
    if (isNear) add(a, b);
    return isNear;
  }

  std::vector<Keyed> pairs;  ///< The key is the greater of the two.

 private:
  std::span<const Ring> rings_;
  double distance_;
  CancelPoller poller_;
};

}  // namespace convex_cover::detail
