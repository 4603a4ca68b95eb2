#pragma once

#include <convex_cover/cover.h>

#include <numeric>
#include <utility>
#include <vector>

namespace convex_cover::detail {

/// Which shapes have been merged, across all tiles and stages, and on request in what order.
/// The shapes of each tree form a circular list, so a join is one swap.
class MergeForest {
 public:
  MergeForest(std::size_t shapes, bool keepsHistory) : next_(shapes), keepsHistory_(keepsHistory) {
    std::iota(next_.begin(), next_.end(), 0U);
  }

  /// Needs shapes of two different trees. Without a history, threads may join disjoint trees.
  void join(std::uint32_t a, std::uint32_t b) {
    std::swap(next_[a], next_[b]);
    if (keepsHistory_) history_.push_back({a, b});
  }

  template <class Action>
  void forEachMember(std::uint32_t shape, Action action) const {
    std::uint32_t member = shape;
    do {
      action(member);
      member = next_[member];
    } while (member != shape);
  }

  /// For prefetching.
  const void* addressOf(std::uint32_t shape) const { return &next_[shape]; }

  bool keepsHistory() const { return keepsHistory_; }
  std::vector<Merge> takeHistory() { return std::move(history_); }

 private:
  Buffer<std::uint32_t> next_;
  bool keepsHistory_;
  std::vector<Merge> history_;
};

}  // namespace convex_cover::detail
