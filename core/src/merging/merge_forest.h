#pragma once

#include <convex_cover/cover.h>

#include <utility>
#include <vector>

namespace convex_cover::detail {

/// Which shapes have been merged, across all tiles and stages, and on request in what order.
/// Each shape is a leaf. Leaves are numbered in spatial order, so that a join stays in the cache,
/// and those of each tree form a circular list, so that it is one swap.
class MergeForest {
 public:
  MergeForest(std::size_t shapes, bool keepsHistory)
      : leaves_(shapes), keepsHistory_(keepsHistory) {}

  /// Makes the leaf a tree of one shape. Each leaf is planted once, before any other use.
  void plant(std::uint32_t leaf, std::uint32_t shape) { leaves_[leaf] = {leaf, shape}; }

  std::uint32_t shapeOf(std::uint32_t leaf) const { return leaves_[leaf].shape; }
  bool isAlone(std::uint32_t leaf) const { return leaves_[leaf].next == leaf; }

  /// Needs leaves of two different trees. Without a history, threads may join disjoint trees.
  void join(std::uint32_t a, std::uint32_t b) {
    std::swap(leaves_[a].next, leaves_[b].next);
    if (keepsHistory_) history_.push_back({shapeOf(a), shapeOf(b)});
  }

  /// Calls action(shape) for each shape in the leaf's tree.
  template <class Action>
  void forEachMember(std::uint32_t leaf, Action action) const {
    std::uint32_t member = leaf;
    do {
      action(shapeOf(member));
      member = leaves_[member].next;
    } while (member != leaf);
  }

  /// For prefetching.
  const void* addressOf(std::uint32_t leaf) const { return &leaves_[leaf]; }

  bool keepsHistory() const { return keepsHistory_; }
  std::vector<Merge> takeHistory() { return std::move(history_); }

 private:
  struct Leaf {
    std::uint32_t next;
    std::uint32_t shape;
  };

  Buffer<Leaf> leaves_;
  bool keepsHistory_;
  std::vector<Merge> history_;
};

}  // namespace convex_cover::detail
