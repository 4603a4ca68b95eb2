#pragma once

#include <map>
#include <mutex>

#include "merging/merge_forest.h"

namespace convex_cover::detail {

/// Strings the joins of all threads together, in an order that does not depend on the threads.
class MergeHistory {
 public:
  /// From any thread. The joins are among a run of leaves that ends before `endLeaf`, and follow
  /// those of any part of that run, which must have been added.
  void add(std::uint32_t endLeaf, std::vector<Merge> joins) {
    if (joins.empty()) return;
    const std::lock_guard lock(mutex_);
    runs_.emplace(endLeaf, std::move(joins));
  }

  /// All of them, as pairs of shapes.
  std::vector<Merge> take(const MergeForest& forest) {
    std::size_t count = 0;
    for (const auto& run : runs_) count += run.second.size();
    std::vector<Merge> merges;
    merges.reserve(count);
    for (const auto& run : std::exchange(runs_, {})) {
      for (const Merge join : run.second) {
        merges.push_back({forest.shapeOf(join.first), forest.shapeOf(join.second)});
      }
    }
    return merges;
  }

 private:
  std::mutex mutex_;
  std::multimap<std::uint32_t, std::vector<Merge>> runs_;
};

}  // namespace convex_cover::detail
