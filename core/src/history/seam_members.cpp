#include "history/seam_members.h"

#include <cmath>
#include <numeric>

#include "support/steps.h"
#include "tiles/tiling.h"

namespace convex_cover::detail {

SeamMembers::SeamMembers(std::span<const std::uint32_t> atoms, std::uint32_t firstLeaf,
                         std::size_t leafCount, const MergeForest& forest,
                         std::span<const Ring> shapes, ThreadTeam& team)
    : firstLeaf_(firstLeaf),
      atomOf_(leafCount),
      starts_(atoms.size() + 1, 0),
      leaves_(leafCount),
      middles_(leafCount) {
  team.forSlices(atoms.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t atom = begin; atom < end; ++atom) {
      forest.forEachLeaf(atoms[atom], [&](std::uint32_t leaf) {
        atomOf_[leaf - firstLeaf] = atom;
        ++starts_[atom];
      });
    }
  });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::size_t i = leafCount; i-- > 0;) leaves_[--starts_[atomOf_[i]]] = firstLeaf + i;
  team.forSlices(leafCount, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      middles_[i] = middleOf(shapes[forest.shapeOf(leaves_[i])]);
    }
  });
}

void SeamMembers::shorten(std::span<Merge> joins, ThreadTeam& team) const {
  team.forSlices(joins.size(), [&](std::size_t begin, std::size_t end) {
    for (Merge& join : joins.subspan(begin, end - begin)) {
      const std::uint32_t first = atomOf_[join.first - firstLeaf_];
      const std::uint32_t second = atomOf_[join.second - firstLeaf_];
      std::uint32_t a = starts_[first];
      std::uint32_t b = nearMember(second, middles_[a]);
      a = nearMember(first, middles_[b]);
      b = nearMember(second, middles_[a]);
      join = {leaves_[a], leaves_[b]};
    }
  });
}

std::uint32_t SeamMembers::nearMember(std::uint32_t atom, Point target) const {
  const std::uint32_t begin = starts_[atom];
  const std::uint32_t end = starts_[atom + 1];
  std::uint32_t best = begin;
  double least = HUGE_VAL;
  const auto scan = [&](std::uint32_t from, std::uint32_t to, std::uint32_t stride) {
    for (std::uint32_t i = from; i < to; i += stride) {
      countSteps();
      const Point offset{middles_[i].x - target.x, middles_[i].y - target.y};
      const double squared = offset.x * offset.x + offset.y * offset.y;
      if (squared < least) best = i;
      least = std::min(least, squared);
    }
  };
  const auto stride = static_cast<std::uint32_t>(std::sqrt(end - begin));
  scan(begin, end, stride);
  if (stride > 1) scan(best - std::min(stride, best - begin), std::min(end, best + stride), 1);
  return best;
}

}  // namespace convex_cover::detail
