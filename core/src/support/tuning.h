#pragma once

#include <cstddef>
#include <cstdint>

namespace convex_cover::detail {

/// Thresholds that trade speed only: the covers are the same for any values.
struct Tuning {
  /// A search through boxes starts with `budgetBase` plus `budgetAtStart` for each atom, earns
  /// `budgetEarned` for each atom that it settles, and hands over to a sweep when it runs out.
  /// A unit is about one visit to a node of the box tree.
  static constexpr std::int64_t kTestCost = 4;
  std::int64_t budgetBase = 4096;
  std::int64_t budgetAtStart = 16;
  std::int64_t budgetEarned = 96;

  /// A tile's atoms and their index should fit a second-level cache.
  std::size_t tileSize = 4096;

  /// A cover of up to this many corners in its atoms is asked about whole, not ray by ray.
  std::uint64_t smallCover = 128;

  /// A hull's chain of more corners becomes a tree.
  std::size_t flatChain = 128;

  /// A ceiling or floor of more filed corners becomes a trie.
  std::uint32_t shortList = 16;

  /// For each corner in a trie, how often a node may renew its deepest corner before all use
  /// bridges.
  std::int64_t renewals = 48;

  /// Lone atoms that a cover reaches at once are wrapped together from this many corners on.
  std::size_t bulkCorners = 1024;

  std::int64_t budgetFor(std::size_t atoms) const {
    return budgetBase + budgetAtStart * static_cast<std::int64_t>(atoms);
  }
};

}  // namespace convex_cover::detail
