#include "sweep/corner_trie.h"

#include <bit>

// No recursion here is deeper than a rank has bits.
namespace convex_cover::detail {

void CornerTries::insert(Ref& set, std::uint32_t rank) {
  budget_ += renewals_;
  set = set == kEmpty ? rank | kLeafBit : inserted(set, rank);
}

CornerTries::Ref CornerTries::inserted(Ref set, std::uint32_t rank) {
  countSteps();
  const std::uint32_t branchBit = std::bit_floor(first(set) ^ last(set));
  if (std::bit_floor(rank ^ first(set)) > branchBit) {
    const Ref leaf = rank | kLeafBit;
    return rank < first(set) ? join(newNode(), leaf, set) : join(newNode(), set, leaf);
  }
  if (isLeaf(set)) return set;
  const Node node = nodes_[set];
  return (rank & branchBit) != 0 ? join(set, node.left, inserted(node.right, rank))
                                 : join(set, inserted(node.left, rank), node.right);
}

CornerTries::Ref CornerTries::join(Ref node, Ref left, Ref right) {
  if (left == kEmpty || right == kEmpty) {
    freeNodes_.push_back(node);
    return left == kEmpty ? right : left;
  }
  Node& joined = nodes_[node];
  joined.left = left;
  joined.right = right;
  joined.first = first(left);
  joined.last = last(right);
  joined.guide = Guide::kStale;
  return node;
}

CornerTries::Ref CornerTries::newNode() {
  if (freeNodes_.empty()) {
    nodes_.emplace_back();
    return nodes_.size() - 1;
  }
  const Ref node = freeNodes_.back();
  freeNodes_.pop_back();
  return node;
}

void CornerTries::extractAll(Ref& set, std::vector<std::uint32_t>& found) {
  if (set == kEmpty) return;
  countSteps();
  if (isLeaf(set)) {
    found.push_back(first(set));
  } else {
    extractAll(nodes_[set].left, found);
    extractAll(nodes_[set].right, found);
    freeNodes_.push_back(set);
  }
  set = kEmpty;
}

void CornerTries::extractInside(Ref& set, const Shadow& shadow, std::vector<std::uint32_t>& found) {
  if (set == kEmpty) return;
  countSteps();
  const Point low = corners_[first(set)];
  const Point high = corners_[last(set)];
  if (shadow.startsAfter(high) || shadow.endsBefore(low)) return;
  if (!shadow.startsAfter(low) && !shadow.endsBefore(high)) {
    set = withoutHeld(set, shadow, slopeOf(shadow), found);
    return;
  }
  const std::size_t before = found.size();
  Node node = nodes_[set];
  extractInside(node.left, shadow, found);
  extractInside(node.right, shadow, found);
  if (found.size() != before) set = join(set, node.left, node.right);
}

CornerTries::Ref CornerTries::withoutHeld(Ref set, const Shadow& shadow, double slope,
                                          std::vector<std::uint32_t>& found) {
  countSteps();
  if (isLeaf(set)) {
    if (!shadow.holds(corners_[first(set)])) return set;
    found.push_back(first(set));
    return kEmpty;
  }
  const auto [inLeft, inRight] = childrenToSearch(set, shadow, slope);
  const std::size_t before = found.size();
  Node node = nodes_[set];
  if (inLeft) node.left = withoutHeld(node.left, shadow, slope, found);
  if (inRight) node.right = withoutHeld(node.right, shadow, slope, found);
  if (found.size() == before) return set;
  const Ref shrunk = join(set, node.left, node.right);
  // A bridge that keeps both its ends is still the bridge.
  if (node.guide == Guide::kBridge && !shadow.holds(node.bridge[0]) &&
      !shadow.holds(node.bridge[1])) {
    nodes_[set].guide = Guide::kBridge;
  }
  return shrunk;
}

}  // namespace convex_cover::detail
