#include "simplify/moving_boxes.h"

#include <array>

#include "simplify/vectors.h"

namespace convex_cover::detail::simplifying {

Box MovingBoxes::boundsOfChildren(std::size_t level, std::size_t node) const {
  Box bounds = Box::empty();
  const auto [begin, end] = childrenOf(level, node);
  for (std::size_t child = begin; child < end; ++child) bounds.include(levels_[level - 1][child]);
  return bounds;
}

void MovingBoxes::reset(Buffer<Box> boxes) {
  levels_.clear();
  levels_.push_back(std::move(boxes));
  do {
    const std::size_t nodes = std::max<std::size_t>(1, (levels_.back().size() + kFan - 1) / kFan);
    levels_.emplace_back(nodes);
    for (std::size_t node = 0; node < nodes; ++node) {
      levels_.back()[node] = boundsOfChildren(levels_.size() - 1, node);
    }
  } while (levels_.back().size() > 1);
}

void MovingBoxes::set(std::uint32_t index, const Box& box) {
  levels_[0][index] = box;
  for (std::size_t level = 1, node = index / kFan; level < levels_.size(); ++level, node /= kFan) {
    const Box bounds = boundsOfChildren(level, node);
    const Box old = std::exchange(levels_[level][node], bounds);
    if (old.minX == bounds.minX && old.minY == bounds.minY && old.maxX == bounds.maxX &&
        old.maxY == bounds.maxY) {
      return;
    }
  }
}

struct MovingBoxes::NearestSearch {
  using Entry = std::pair<double, std::size_t>;  ///< A squared distance, and whose it is.

  const MovingBoxes& tree;
  std::uint32_t self;
  std::size_t count;
  double scale;
  std::vector<Entry> found = {};

  double squaredDistance(const Box& box) const {
    const Box& own = tree[self];
    const auto apart = [&](double low, double high) { return low * scale - high * scale; };
    const Point offset{std::max({0.0, apart(box.minX, own.maxX), apart(own.minX, box.maxX)}),
                       std::max({0.0, apart(box.minY, own.maxY), apart(own.minY, box.maxY)})};
    return inner(offset, offset);
  }

  void visit(std::size_t level, std::size_t node) {
    std::array<Entry, kFan> children;
    children.fill({HUGE_VAL, 0});
    const auto [begin, end] = tree.childrenOf(level, node);
    for (std::size_t child = begin; child < end; ++child) {
      children[child - begin] = {squaredDistance(tree.levels_[level - 1][child]), child};
    }
    std::ranges::sort(children);
    for (const Entry& child : children) {
      if (child.first >= (found.size() < count ? HUGE_VAL : found.back().first)) return;
      if (level > 1) {
        visit(level - 1, child.second);
      } else if (child.second != self) {
        found.insert(std::ranges::upper_bound(found, child), child);
        if (found.size() > count) found.pop_back();
      }
    }
  }
};

std::vector<std::uint32_t> MovingBoxes::nearest(std::uint32_t index, std::size_t count,
                                                double scale) const {
  NearestSearch search{*this, index, count, scale};
  search.visit(levels_.size() - 1, 0);
  std::vector<std::uint32_t> indices;
  indices.reserve(search.found.size());
  for (const auto& [distance, other] : search.found) indices.push_back(other);
  return indices;
}

}  // namespace convex_cover::detail::simplifying
