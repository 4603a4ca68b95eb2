#include "spatial/chain_tree.h"

#include "spatial/tree_order.h"

namespace convex_cover::detail::spatial {
namespace {

Box boxOfChain(const Chain& chain) {
  Box box = Box::of(std::span(chain.points, chain.size));
  box.include(Box::of(*chain.before));
  return box;
}

/// As the points of a Ring.
std::array<Point, 3> longestEdgeOf(const Chain& chain) {
  std::array<Point, 3> longest{};
  double most = -1;
  Point from = *chain.before;
  for (const Point to : std::span(chain.points, chain.size)) {
    const double length = std::abs(to.x - from.x) + std::abs(to.y - from.y);
    if (length > most) longest = {std::min(from, to), std::max(from, to), std::min(from, to)};
    most = std::max(most, length);
    from = to;
  }
  return longest;
}

std::vector<Chain> inTreeOrder(const std::vector<Chain>& chains, double scale, ThreadTeam& team) {
  Buffer<std::array<Point, 3>> edges(chains.size());
  Buffer<Ring> spines(chains.size());
  team.forSlices(chains.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      edges[i] = longestEdgeOf(chains[i]);
      spines[i] = {edges[i].data(), 2, 1};
    }
  });
  std::vector<Chain> ordered;
  ordered.reserve(chains.size());
  for (const Keyed item : treeOrder(spines, scale, team)) ordered.push_back(chains[item.index]);
  return ordered;
}

}  // namespace

ChainTree::ChainTree(std::vector<Chain> chains, ThreadTeam& team) : chains_(std::move(chains)) {
  if (isEmpty()) return;
  Box all = Box::empty();
  for (const Chain& chain : chains_) all.include(boxOfChain(chain));
  const double scale = scaleFor(all.maxX / 2 - all.minX / 2, all.maxY / 2 - all.minY / 2);
  if (chains_.size() > kFan * kFan) chains_ = inTreeOrder(chains_, scale, team);

  std::vector<double> areas;
  areas.reserve(chains_.size());
  bounds_.emplace_back().reserve(chains_.size());
  slabs_.emplace_back();
  for (const Chain& chain : chains_) {
    bounds_[0].push_back({boxOfChain(chain), chain.reach});
    areas.push_back(scaledArea(bounds_[0].back().box, scale));
  }
  for (std::size_t level = 1, span = kFan; areas.size() > 1; ++level, span *= kFan) {
    team.poll();
    const std::size_t nodes = (areas.size() + kFan - 1) / kFan;
    bounds_.emplace_back(nodes);
    slabs_.emplace_back();
    std::vector<double> sums(nodes);
    for (std::size_t child = 0; child < areas.size(); ++child) {
      Bounds& bounds = bounds_[level][child / kFan];
      bounds.box.include(bounds_[level - 1][child].box);
      bounds.reach = std::max(bounds.reach, bounds_[level - 1][child].reach);
      sums[child / kFan] += areas[child];
    }
    for (std::size_t node = 0; node < nodes; ++node) {
      if (areCrowded(sums[node], scaledArea(bounds_[level][node].box, scale))) {
        addSlab(level, node, span, scale);
      }
    }
    areas = std::move(sums);
  }
}

/// It runs along the chain with the largest box.
void ChainTree::addSlab(std::size_t level, std::size_t node, std::size_t span, double scale) {
  const std::size_t begin = node * span;
  const std::span own =
      std::span(bounds_[0]).subspan(begin, std::min(span, chains_.size() - begin));
  const auto largest = std::ranges::max_element(
      own, {}, [&](const Bounds& bounds) { return scaledArea(bounds.box, scale); });
  const std::array edge = longestEdgeOf(chains_[begin + (largest - own.begin())]);
  Slab slab = Slab::alongSpineOf({edge.data(), 2, 1});
  for (const Chain& chain : std::span(chains_).subspan(begin, own.size())) {
    slab.include(*chain.before);
    for (const Point p : std::span(chain.points, chain.size)) slab.include(p);
  }
  slabs_[level].resize(bounds_[level].size());
  slabs_[level][node] = slab;
}

}  // namespace convex_cover::detail::spatial
