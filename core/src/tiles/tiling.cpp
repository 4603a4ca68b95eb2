#include "tiles/tiling.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace convex_cover::detail {
namespace {

void cut(std::span<const Keyed> order, std::size_t tileSize,
         std::vector<std::span<const Keyed>>& tiles) {
  if (order.size() <= tileSize) return tiles.push_back(order);
  const std::uint32_t bit = std::bit_floor(order.front().key ^ order.back().key);
  const std::size_t middle =
      bit == 0 ? order.size() / 2
               : std::partition_point(order.begin(), order.end(), [&](Keyed item) {
                   return (item.key & bit) == 0;
                 }) - order.begin();
  cut(order.first(middle), tileSize, tiles);
  cut(order.subspan(middle), tileSize, tiles);
}

}  // namespace

Buffer<Keyed> spatialOrder(std::span<const Ring> rings, std::span<const Keyed> shapes,
                           ThreadTeam& team, double gap) {
  // Telling apart the magnitudes far below the gap would scatter shapes that reach each other.
  const auto coarse = [&](double value) { return std::abs(value) < gap / 4 ? 0 : value; };
  Buffer<Point> centres(shapes.empty() ? rings.size() : shapes.size());
  team.forSlices(centres.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Point middle = middleOf(rings[shapes.empty() ? i : shapes[i].index]);
      centres[i] = {coarse(middle.x), coarse(middle.y)};
    }
  });
  Buffer<Keyed> order = sortedByPlace(centres, team);
  if (!shapes.empty()) {
    for (Keyed& item : order) item.index = shapes[item.index].index;
  }
  return order;
}

std::vector<std::span<const Keyed>> cutIntoTiles(std::span<const Keyed> order,
                                                 std::size_t tileSize) {
  std::vector<std::span<const Keyed>> tiles;
  cut(order, tileSize, tiles);
  return tiles;
}

}  // namespace convex_cover::detail
