#include "sweep/corner_ranks.h"

#include "support/corner_limit.h"
#include "support/sorting.h"
#include "support/steps.h"

namespace convex_cover::detail {

std::span<const Point> CornerRanks::corners() {
  if (!corners_.empty()) return corners_;
  std::size_t count = 0;
  for (const Ring& ring : atoms_) count += ring.size;
  requireWithinCornerLimit(count);

  Buffer<Point> points(count);
  Point* next = points.data();
  for (const Ring& ring : atoms_) next = std::copy_n(ring.points, ring.size, next);
  const Buffer<Keyed> order = sortedByPoint(points, team_);
  corners_.resize(count);
  team_.forSlices(count, [&](std::size_t begin, std::size_t end) {
    for (std::size_t rank = begin; rank < end; ++rank) corners_[rank] = points[order[rank].index];
  });
  corners_.erase(std::unique(corners_.begin(), corners_.end()), corners_.end());
  owners_.resize(corners_.size());
  return corners_;
}

std::uint32_t CornerRanks::claim(Point corner, std::uint32_t atom) {
  const auto isLess = [](Point a, Point b) {
    countSteps();
    return a < b;
  };
  std::size_t low = lastRank_;
  std::size_t high = lastRank_;
  for (std::size_t step = 1; isLess(corner, corners_[low]); step *= 2) low -= std::min(low, step);
  for (std::size_t step = 1; isLess(corners_[high], corner); step *= 2) {
    high = std::min(high + step, corners_.size() - 1);
  }
  const Point* sorted = corners_.data();
  lastRank_ = std::lower_bound(sorted + low, sorted + high, corner, isLess) - sorted;
  owners_[lastRank_] = atom;
  return lastRank_;
}

}  // namespace convex_cover::detail
