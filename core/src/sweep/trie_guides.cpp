#include <convex_cover/detail/prefetch.h>

#include <algorithm>

#include "exact/predicates.h"
#include "sweep/corner_trie.h"

namespace convex_cover::detail {
namespace {

constexpr double kSteepest = 0x1p1000;

/// To within three roundings, or DBL_MIN. NaN if a difference overflows.
double slopeBetween(Point from, Point to) {
  const Point step{to.x - from.x, to.y - from.y};
  return std::isfinite(step.x) && std::isfinite(step.y) ? step.y / std::abs(step.x) : NAN;
}

}  // namespace

double CornerTries::slopeOf(const Shadow& shadow) const {
  const Edge& edge = shadow.edge();
  const double slope = edge.from == edge.to ? 0 : slopeBetween(edge.from, edge.to);
  return std::abs(slope) < kSteepest ? static_cast<int>(side_) * slope : NAN;
}

std::array<bool, 2> CornerTries::childrenToSearch(Ref set, const Shadow& shadow, double slope) {
  usesBridges_ = usesBridges_ || budget_ <= 0 || std::isnan(slope);
  if (!usesBridges_) {
    if (!shadow.holds(deepestOf(set, shadow, slope).corner)) return {false, false};
    return {true, true};
  }
  // Trying the outermost corners first spares the bridges of a set that is about to be emptied.
  if (nodes_[set].guide != Guide::kBridge && shadow.holds(corners_[first(set)]) &&
      shadow.holds(corners_[last(set)])) {
    return {true, true};
  }
  // No corner of one child is deeper than the bridge's other end, if that end is the deeper one.
  const auto [from, to] = bridgeOf(set);
  if (shadow.isDeeper(from, to)) return {shadow.holds(to), true};
  return {true, shadow.holds(from)};
}

CornerTries::Deepest CornerTries::deepestOf(Ref set, const Shadow& shadow, double slope) {
  if (isLeaf(set)) return {corners_[first(set)], -HUGE_VAL, HUGE_VAL};
  Node& node = nodes_[set];
  if (node.guide == Guide::kDeepest && node.deepest.least <= slope && slope <= node.deepest.most) {
    return node.deepest;
  }
  countSteps();
  --budget_;
  const Deepest left = deepestOf(node.left, shadow, slope);
  const Deepest right = deepestOf(node.right, shadow, slope);
  Deepest both{left.corner, std::max(left.least, right.least), std::min(left.most, right.most)};

  // The two trade places at their own slope. The doubt outweighs its errors and the query's.
  const double turn = std::clamp(static_cast<int>(side_) * slopeBetween(left.corner, right.corner),
                                 -2 * kSteepest, 2 * kSteepest);
  const double doubt = 0x1p-48 * std::abs(turn) + 2 * DBL_MIN;
  if (shadow.isDeeper(left.corner, right.corner)) {
    both.corner = right.corner;
    both.least = std::max(both.least, turn + doubt);
  } else {
    both.most = std::min(both.most, turn - doubt);
  }
  if (std::isnan(turn)) both.least = HUGE_VAL;
  node.guide = Guide::kDeepest;
  return node.deepest = both;
}

std::array<Point, 2> CornerTries::bridgeOf(Ref set) {
  if (isLeaf(set)) return {corners_[first(set)], corners_[first(set)]};
  if (nodes_[set].guide != Guide::kBridge) findBridge(set);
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
  nodes_[set].guide = Guide::kBridge;
}

}  // namespace convex_cover::detail
