#include "tiles/tiling.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "support/box_tree.h"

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

/// The zones in which the tile may reach another, or nothing where that is costly to tell.
std::optional<std::vector<Box>> neighboursOf(const BoxTree& bounds, std::uint32_t tile,
                                             double gap) {
  constexpr std::size_t kMostNeighbours = 32;
  constexpr std::int64_t kMostVisits = 256;
  std::vector<Box> neighbours;
  std::int64_t visits = kMostVisits;
  const bool tooMany = bounds.any(bounds.box(0, tile).reach(gap), 0, visits, [&](auto other) {
    if (other != tile) neighbours.push_back(bounds.box(0, other).reach(gap));
    return neighbours.size() > kMostNeighbours;
  });
  if (tooMany) return std::nullopt;
  return neighbours;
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

TileJoiner::TileJoiner(std::size_t tiles, std::size_t mostAtoms) : tiles_(tiles) {
  joined_.reserve(mostAtoms);
}

void TileJoiner::add(std::size_t tile, const Atoms& atoms, bool isSettled) {
  Box bounds = Box::empty();
  for (std::size_t i = 0; i < atoms.size(); ++i) bounds.include(atoms.boxes[i]);
  tiles_[tile] = {bounds, isSettled};

  const std::lock_guard lock(mutex_);
  const auto next = [&] { return starts_.size() - 1; };
  const auto join = [&](const Atoms& more) {
    joined_.append(more);
    starts_.push_back(joined_.size());
  };
  if (tile != next()) return early_[tile].append(atoms);
  join(atoms);
  while (const auto waiting = early_.extract(next())) join(waiting.mapped());
}

Seams TileJoiner::finish(double gap, ThreadTeam& team) && {
  BoxTree bounds;
  bounds.resize(tiles_.size());
  for (std::size_t i = 0; i < tiles_.size(); ++i) bounds.set(i, tiles_[i].bounds);
  bounds.seal();

  Buffer<std::uint8_t> isSuspect(joined_.size());
  team.forEach(tiles_.size(), [&](std::size_t tile, unsigned /*worker*/) {
    const auto neighbours = tiles_[tile].isSettled ? neighboursOf(bounds, tile, gap) : std::nullopt;
    for (std::size_t i = starts_[tile]; i < starts_[tile + 1]; ++i) {
      const Box box = joined_.boxes[i];
      const auto meets = [&](const Box& other) { return other.meets(box); };
      isSuspect[i] = !neighbours || std::ranges::any_of(*neighbours, meets);
    }
  });
  return {std::move(joined_), std::move(isSuspect)};
}

}  // namespace convex_cover::detail
