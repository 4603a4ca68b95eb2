#include "tiling.h"

#include <algorithm>
#include <bit>

#include "rays/box_tree.h"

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

/// Flags the tile's pieces that come near the bounds of another tile. Where that is costly to
/// tell, it flags them all.
void flagSeams(const BoxTree& bounds, std::uint32_t index, const Tile& tile, double gap,
               std::uint8_t* isSuspect) {
  constexpr std::size_t kMostNeighbours = 32;
  constexpr std::int64_t kMostVisits = 256;
  std::vector<Box> neighbours;
  std::int64_t visits = kMostVisits;
  const bool tooMany = bounds.any(bounds.box(0, index).reach(gap), 0, visits, [&](auto other) {
    if (other != index) neighbours.push_back(bounds.box(0, other).reach(gap));
    return neighbours.size() > kMostNeighbours || visits < 0;
  });
  for (std::size_t i = 0; i < tile.pieces.size(); ++i) {
    const Box box = tile.boxes[i];
    bool near = tooMany || !tile.isSettled;
    for (const Box& other : neighbours) near = near || other.meets(box);
    isSuspect[i] = near;
  }
}

}  // namespace

Buffer<Keyed> spatialOrder(std::span<const Ring> rings, std::span<const Keyed> shapes, Crew& crew) {
  Buffer<Point> centres(shapes.empty() ? rings.size() : shapes.size());
  crew.forSlices(centres.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Ring& ring = rings[shapes.empty() ? i : shapes[i].index];
      const Point a = ring.points[0];
      const Point b = ring.points[ring.greatest];
      centres[i] = {a.x / 2 + b.x / 2, a.y / 2 + b.y / 2};
    }
  });
  Buffer<Keyed> order = sortedByPlace(centres, crew);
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

Seams joinTiles(std::vector<Tile> tiles, double gap, Crew& crew) {
  BoxTree bounds;
  bounds.resize(tiles.size());
  std::vector<std::size_t> starts{0};
  for (std::size_t i = 0; i < tiles.size(); ++i) {
    bounds.set(i, tiles[i].bounds);
    starts.push_back(starts.back() + tiles[i].pieces.size());
  }
  bounds.seal();

  Seams seams;
  seams.pieces.resize(starts.back());
  seams.isSuspect.resize(starts.back());
  crew.forEach(tiles.size(), [&](std::size_t i, unsigned /*worker*/) {
    const Tile tile = std::move(tiles[i]);
    std::ranges::copy(tile.pieces.rings, seams.pieces.rings.data() + starts[i]);
    std::ranges::copy(tile.pieces.shapes, seams.pieces.shapes.data() + starts[i]);
    flagSeams(bounds, i, tile, gap, seams.isSuspect.data() + starts[i]);
  });
  return seams;
}

}  // namespace convex_cover::detail
