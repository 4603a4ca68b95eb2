#pragma once

#include <convex_cover/detail/buffer.h>

#include <cstdint>
#include <utility>

#include "support/steps.h"

namespace convex_cover::detail {

/// Sets enter and leave a line, on which they stand in the order of their numbers. From its entry
/// on, each looks up the line, past those that are near it. So for each unbroken run on the line
/// whose sets are pairwise near, isNear(lowest, highest) has been asked, unless the highest came
/// later. It is asked O(1) times for each change and each yes, and never again after a yes.
template <class IsNear>
class Lookouts {
 public:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  Lookouts(std::size_t count, IsNear isNear) : sets_(count, Set()), isNear_(isNear) {}

  /// `under` and `over` are its neighbours, or kNone.
  void enter(std::uint32_t under, std::uint32_t set, std::uint32_t over) {
    if (under != kNone) sets_[under].above = set;
    sets_[set].above = over;
    lookAt(over, set);
  }

  void leave(std::uint32_t under, std::uint32_t set, std::uint32_t over) {
    if (under != kNone) sets_[under].above = over;
    sets_[set].hasLeft = true;
    const std::uint32_t target = sets_[set].target;
    if (target != kNone && sets_[target].watchers == set) lookAt(target, kNone);
    lookAt(over, std::exchange(sets_[set].watchers, kNone));
  }

  /// For prefetching.
  const void* addressOf(std::uint32_t set) const { return &sets_[set]; }

 private:
  struct Set {
    std::uint32_t above = kNone;
    /// A skew heap of those that look at it. The highest is not near it, and shields the rest.
    std::uint32_t watchers = kNone;
    std::uint32_t left = kNone;
    std::uint32_t right = kNone;
    std::uint32_t target = kNone;  ///< The last that it was found not to be near.
    bool hasLeft = false;
  };

  void lookAt(std::uint32_t target, std::uint32_t heap) {
    for (; target != kNone; target = sets_[target].above) {
      std::uint32_t top = meld(sets_[target].watchers, std::exchange(heap, kNone));
      while (top != kNone) {
        Set& watcher = sets_[top];
        if (!watcher.hasLeft && (watcher.target == target || !isNear_(top, target))) {
          watcher.target = target;
          break;
        }
        const std::uint32_t rest =
            meld(std::exchange(watcher.left, kNone), std::exchange(watcher.right, kNone));
        if (!watcher.hasLeft) heap = meld(heap, top);
        top = rest;
      }
      sets_[target].watchers = top;
      if (heap == kNone) return;
    }
  }

  /// O(log n) amortized.
  std::uint32_t meld(std::uint32_t a, std::uint32_t b) {
    std::uint32_t root = kNone;
    std::uint32_t* link = &root;
    while (a != kNone && b != kNone) {
      countSteps();
      if (a < b) std::swap(a, b);
      *link = a;
      link = &sets_[a].left;
      a = std::exchange(sets_[a].right, *link);
    }
    *link = a != kNone ? a : b;
    return root;
  }

  Buffer<Set> sets_;
  IsNear isNear_;
};

}  // namespace convex_cover::detail
