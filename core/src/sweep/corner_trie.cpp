#include "sweep/corner_trie.h"

#include <convex_cover/detail/prefetch.h>

#include <bit>

#include "exact/predicates.h"

// No recursion here is deeper than a rank has bits.
namespace convex_cover::detail {

void CornerTries::insert(Ref& set, std::uint32_t rank) {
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
  nodes_[node] = {left, right, first(left), last(right), {}, true};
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
    while (set != kEmpty) {
      const std::optional<std::uint32_t> rank = findInside(set, shadow);
      if (!rank) break;
      found.push_back(*rank);
      set = erased(set, *rank);
    }
    return;
  }
  const std::size_t before = found.size();
  Node node = nodes_[set];
  extractInside(node.left, shadow, found);
  extractInside(node.right, shadow, found);
  if (found.size() != before) set = join(set, node.left, node.right);
}

CornerTries::Ref CornerTries::erased(Ref set, std::uint32_t rank) {
  countSteps();
  if (isLeaf(set)) return kEmpty;
  Node node = nodes_[set];
  Ref& holder = rank <= last(node.left) ? node.left : node.right;
  holder = erased(holder, rank);
  const Ref shrunk = join(set, node.left, node.right);
  // A bridge that keeps both its ends is still the bridge.
  if (shrunk == set && node.bridge[0] != corners_[rank] && node.bridge[1] != corners_[rank]) {
    nodes_[set].bridge = node.bridge;
    nodes_[set].isStale = node.isStale;
  }
  return shrunk;
}

std::optional<std::uint32_t> CornerTries::findInside(Ref set, const Shadow& shadow) {
  const auto isInside = [&](Ref of) { return shadow.holds(corners_[first(of)]); };
  // Trying one corner first spares the bridges of a set that is about to be emptied.
  if (isInside(set)) return first(set);
  while (!isLeaf(set)) {
    const auto [from, to] = bridgeOf(set);
    set = shadow.isDeeper(from, to) ? nodes_[set].right : nodes_[set].left;
  }
  return isInside(set) ? std::optional(first(set)) : std::nullopt;
}

inline std::array<Point, 2> CornerTries::bridgeOf(Ref set) {
  if (isLeaf(set)) return {corners_[first(set)], corners_[first(set)]};
  if (nodes_[set].isStale) findBridge(set);
  return nodes_[set].bridge;
}

void CornerTries::findBridge(Ref set) {
  Ref left = nodes_[set].left;
  Ref right = nodes_[set].right;

  // The hulls face the edges, so "inwards" is outwards for them. Each step keeps a bridge's end.
  const Point divide = corners_[first(right)];
  while (!isLeaf(left) || !isLeaf(right)) {
    for (const Ref parent : {left, right}) {
      if (isLeaf(parent)) continue;
      for (const Ref child : {nodes_[parent].left, nodes_[parent].right}) {
        CONVEX_COVER_PREFETCH(isLeaf(child) ? static_cast<const void*>(&corners_[first(child)])
                                            : &nodes_[child]);
      }
    }
    const auto [a, b] = bridgeOf(left);
    const auto [c, d] = bridgeOf(right);
    if (!isLeaf(left) && side_ * orient(a, b, c) <= 0) {
      left = nodes_[left].left;
    } else if (!isLeaf(right) && side_ * orient(c, d, b) <= 0) {
      right = nodes_[right].right;
    } else if (isLeaf(left) || (!isLeaf(right) && side_ * compareHeights(a, b, c, d, divide) > 0)) {
      right = nodes_[right].left;
    } else {
      left = nodes_[left].right;
    }
  }
  nodes_[set].bridge = {corners_[first(left)], corners_[first(right)]};
  nodes_[set].isStale = false;
}

}  // namespace convex_cover::detail
