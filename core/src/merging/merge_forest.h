#pragma once

#include <convex_cover/cover.h>

#include <utility>
#include <vector>

namespace convex_cover::detail {

/// Which shapes have been merged, across all tiles and stages. Each shape is a leaf. Leaves are
/// numbered in spatial order, so that a join stays in the cache, and those of each tree form a
/// circular list, so that it is one swap.
class MergeForest {
 public:
  explicit MergeForest(std::size_t shapes) : leaves_(shapes) {}

  std::size_t size() const { return leaves_.size(); }

  /// Makes the leaf a tree of one shape. Each leaf is planted once, before any other use.
  void plant(std::uint32_t leaf, std::uint32_t shape) { leaves_[leaf] = {leaf, shape}; }

  std::uint32_t shapeOf(std::uint32_t leaf) const { return leaves_[leaf].shape; }
  bool isAlone(std::uint32_t leaf) const { return leaves_[leaf].next == leaf; }

  /// Needs leaves of two different trees. Threads may join disjoint trees.
  void join(std::uint32_t a, std::uint32_t b) { std::swap(leaves_[a].next, leaves_[b].next); }

  /// Calls action(leaf) for each leaf of the same tree.
  template <class Action>
  void forEachLeaf(std::uint32_t start, Action action) const {
    std::uint32_t leaf = start;
    do {
      action(leaf);
      leaf = leaves_[leaf].next;
    } while (leaf != start);
  }

  /// Calls action(shape) for each shape in the leaf's tree.
  template <class Action>
  void forEachMember(std::uint32_t start, Action action) const {
    forEachLeaf(start, [&](std::uint32_t leaf) { action(shapeOf(leaf)); });
  }

  /// For prefetching.
  const void* addressOf(std::uint32_t leaf) const { return &leaves_[leaf]; }

 private:
  struct Leaf {
    std::uint32_t next;
    std::uint32_t shape;
  };

  Buffer<Leaf> leaves_;
};

/// One thread's way of joining trees, which on request remembers its joins.
class MergeLog {
 public:
  MergeLog(MergeForest& forest, bool keepsHistory) : forest_(forest), keepsHistory_(keepsHistory) {}

  void join(std::uint32_t a, std::uint32_t b) {
    forest_.join(a, b);
    if (keepsHistory_) joins_.push_back({a, b});
  }

  bool keepsHistory() const { return keepsHistory_; }

  /// The pairs of leaves since the last call, in order.
  std::vector<Merge> take() { return std::exchange(joins_, {}); }

 private:
  MergeForest& forest_;
  bool keepsHistory_;
  std::vector<Merge> joins_;
};

}  // namespace convex_cover::detail
