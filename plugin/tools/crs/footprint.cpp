#include "tools/crs/footprint.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace convex_cover {

void Footprint::add(Point point) {
  if (!insert(point)) return;
  for (++cellCount_; cellCount_ > kMostCells;) {
    const std::vector<Point> kept = points();
    // A cell is four finer ones, so its outermost points are among theirs.
    cellsPerUnit_ /= 2;
    slots_.assign(kSlots, {});
    cellCount_ = std::ranges::count_if(kept, [&](Point p) { return insert(p); });
  }
}

bool Footprint::insert(Point point) {
  const Point place{std::floor(point.x * cellsPerUnit_) + 0.0,
                    std::floor(point.y * cellsPerUnit_) + 0.0};
  const auto mix = [](std::uint64_t bits) { return (bits ^ bits >> 32) * 0x9E3779B97F4A7C15U; };
  const std::uint64_t hash =
      mix(mix(std::bit_cast<std::uint64_t>(place.x)) + std::bit_cast<std::uint64_t>(place.y));
  std::size_t slot = (hash >> 40) % kSlots;
  while (slots_[slot].isUsed && slots_[slot].place != place) slot = (slot + 1) % kSlots;
  Cell& cell = slots_[slot];
  if (!cell.isUsed) {
    cell = {true, place, {point, point, point, point}};
    return true;
  }
  const auto isBelow = [](Point a, Point b) { return Point{a.y, a.x} < Point{b.y, b.x}; };
  auto& [west, east, south, north] = cell.outermost;
  west = std::min(west, point);
  east = std::max(east, point);
  south = std::min(south, point, isBelow);
  north = std::max(north, point, isBelow);
  return false;
}

std::vector<Point> Footprint::points() const {
  std::vector<Point> points;
  for (const Cell& cell : slots_) {
    if (cell.isUsed) points.insert(points.end(), cell.outermost.begin(), cell.outermost.end());
  }
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

}  // namespace convex_cover
