#pragma once

#include <convex_cover/detail/buffer.h>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "sweep/shadow.h"

namespace convex_cover::detail {

/// Sets of corners, named by their rank in the order of points, that answer "which lie in this
/// shadow?". Each set is a compressed binary trie. A change only marks its path as stale, and a
/// query renews the guides that it needs.
///
/// At first a node's guide is its deepest corner, with the slopes for which that holds. It takes
/// O(1) to renew, but goes stale when the slope turns, so this is on a budget. After that the guide
/// is the bridge between the children's hulls (Overmars and van Leeuwen), which takes O(log N).
class CornerTries {
 public:
  /// A set: nothing, one corner, or a node.
  using Ref = std::uint32_t;
  static constexpr Ref kEmpty = UINT32_MAX;

  /// The corners rise with their rank. They will be asked about shadows of the given side. Each
  /// corner that comes earns `renewals` for the budget.
  CornerTries(std::span<const Point> corners, Side side, std::int64_t renewals)
      : corners_(corners), side_(side), renewals_(renewals) {}

  /// Does nothing if the rank is in the set. O(log N).
  void insert(Ref& set, std::uint32_t rank);

  /// Moves to `found` the corners in the shadow. O(log² N), and as much again for each one found.
  void extractInside(Ref& set, const Shadow& shadow, std::vector<std::uint32_t>& found);

  /// Moves all corners to `found`.
  void extractAll(Ref& set, std::vector<std::uint32_t>& found);

 private:
  static constexpr Ref kLeafBit = 1U << 31;

  /// It stays the deepest for all slopes, times the side, from `least` to `most`.
  struct Deepest {
    Point corner;
    double least;
    double most;
  };

  enum class Guide : std::uint8_t { kStale, kDeepest, kBridge };

  struct Node {
    Ref left;
    Ref right;
    std::uint32_t first;
    std::uint32_t last;
    union {
      Deepest deepest;
      std::array<Point, 2> bridge;  ///< The points, not their ranks: that spares two cache misses.
    };
    Guide guide;
  };

  static bool isLeaf(Ref set) { return (set & kLeafBit) != 0; }
  std::uint32_t first(Ref set) const { return isLeaf(set) ? set ^ kLeafBit : nodes_[set].first; }
  std::uint32_t last(Ref set) const { return isLeaf(set) ? set ^ kLeafBit : nodes_[set].last; }

  Ref inserted(Ref set, std::uint32_t rank);
  Ref join(Ref node, Ref left, Ref right);
  Ref newNode();

  /// For a set that lies in the shadow's columns. Returns what is left of it.
  Ref withoutHeld(Ref set, const Shadow& shadow, double slope, std::vector<std::uint32_t>& found);

  // In trie_guides.cpp:

  /// Whether the left child may have a corner in the shadow, and whether the right one may.
  std::array<bool, 2> childrenToSearch(Ref set, const Shadow& shadow, double slope);

  /// Times the side. NaN if it is too steep to compare.
  double slopeOf(const Shadow& shadow) const;
  Deepest deepestOf(Ref set, const Shadow& shadow, double slope);
  std::array<Point, 2> bridgeOf(Ref set);
  void findBridge(Ref set);

  std::span<const Point> corners_;
  Side side_;
  std::int64_t renewals_;
  std::int64_t budget_ = 0;
  bool usesBridges_ = false;
  Buffer<Node> nodes_;
  std::vector<Ref> freeNodes_;
};

}  // namespace convex_cover::detail
