#pragma once

#include <span>

#include "merging/merge_forest.h"
#include "support/thread_team.h"

namespace convex_cover::detail {

/// The shapes of each tile's covers. A join across a seam names any leaf of each; this finds two
/// that lie close, which explain the merge better and justify it just as well.
class SeamMembers {
 public:
  /// `atoms` holds a leaf of each tree among the `leafCount` leaves from `firstLeaf` on.
  SeamMembers(std::span<const std::uint32_t> atoms, std::uint32_t firstLeaf, std::size_t leafCount,
              const MergeForest& forest, std::span<const Ring> shapes, ThreadTeam& team);

  /// O(√m) for a join of atoms with m shapes, which is at most a tile.
  void shorten(std::span<Merge> joins, ThreadTeam& team) const;

 private:
  /// The position of a member of the atom that lies near `target`: a good one, if not the best.
  std::uint32_t nearMember(std::uint32_t atom, Point target) const;

  std::uint32_t firstLeaf_;
  Buffer<std::uint32_t> atomOf_;
  Buffer<std::uint32_t> starts_;  ///< Of each atom's positions, and then the end.
  Buffer<std::uint32_t> leaves_;  ///< By atom, and then in spatial order.
  Buffer<Point> middles_;         ///< Of their shapes.
};

}  // namespace convex_cover::detail
