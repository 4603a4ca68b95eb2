#include "support/box_tree.h"

#include <limits>

namespace convex_cover::detail {
namespace {

std::size_t nodesFor(std::size_t entries) {
  return std::max<std::size_t>(1, (entries + BoxTree::kFan - 1) / BoxTree::kFan);
}

}  // namespace

void BoxTree::resize(std::size_t count) {
  count_ = count;
  levelStart_.clear();
  std::size_t total = 0;
  do {
    levelStart_.push_back(total);
    count = nodesFor(count);
    total += count;
  } while (count > 1);
  nodes_.resize(total);
}

void BoxTree::seal() {
  // An unused entry is NaN, which meets nothing: not even an infinite zone.
  constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
  std::size_t entries = count_;
  for (unsigned level = 0; level <= topLevel(); ++level) {
    const std::size_t nodes = nodesFor(entries);
    for (std::size_t entry = entries; entry < nodes * kFan; ++entry) {
      setEntry(level, entry, {kNaN, kNaN, kNaN, kNaN});
    }
    for (std::size_t node = 0; level < topLevel() && node < nodes; ++node) {
      Box bounds = Box::empty();
      for (std::size_t entry = node * kFan; entry < std::min(entries, (node + 1) * kFan); ++entry) {
        bounds.include(box(level, entry));
      }
      setEntry(level + 1, node, bounds);
    }
    entries = nodes;
  }
}

}  // namespace convex_cover::detail
