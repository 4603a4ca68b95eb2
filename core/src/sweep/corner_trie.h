#pragma once

#include <convex_cover/detail/buffer.h>

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "sweep/shadow.h"

namespace convex_cover::detail {

/// Sets of corners, named by their rank in the order of points, that answer "which lie in this
/// shadow?". Each set is a compressed binary trie whose nodes keep the bridge between their
/// children's hulls (Overmars and van Leeuwen). A change only marks its path; a query finds the
/// stale bridges that it needs, in O(log N) each.
class CornerTries {
 public:
  /// A set: nothing, one corner, or a node.
  using Ref = std::uint32_t;
  static constexpr Ref kEmpty = UINT32_MAX;

  /// The corners rise with their rank. They will be asked about shadows of the given side.
  CornerTries(std::span<const Point> corners, Side side) : corners_(corners), side_(side) {}

  /// Does nothing if the rank is in the set. O(log N).
  void insert(Ref& set, std::uint32_t rank);

  /// Moves to `found` the corners in the shadow. O(log² N), and as much again for each one found.
  void extractInside(Ref& set, const Shadow& shadow, std::vector<std::uint32_t>& found);

  /// Moves all corners to `found`.
  void extractAll(Ref& set, std::vector<std::uint32_t>& found);

 private:
  static constexpr Ref kLeafBit = 1U << 31;

  struct Node {
    Ref left;
    Ref right;
    std::uint32_t first;
    std::uint32_t last;
    std::array<Point, 2> bridge;  ///< The points, not their ranks: that spares two cache misses.
    bool isStale;
  };

  static bool isLeaf(Ref set) { return (set & kLeafBit) != 0; }
  std::uint32_t first(Ref set) const { return isLeaf(set) ? set ^ kLeafBit : nodes_[set].first; }
  std::uint32_t last(Ref set) const { return isLeaf(set) ? set ^ kLeafBit : nodes_[set].last; }

  Ref inserted(Ref set, std::uint32_t rank);
  Ref join(Ref node, Ref left, Ref right);
  Ref newNode();
  Ref erased(Ref set, std::uint32_t rank);
  std::optional<std::uint32_t> findInside(Ref set, const Shadow& shadow);
  std::array<Point, 2> bridgeOf(Ref set);
  void findBridge(Ref set);

  std::span<const Point> corners_;
  Side side_;
  Buffer<Node> nodes_;
  std::vector<Ref> freeNodes_;
};

}  // namespace convex_cover::detail
