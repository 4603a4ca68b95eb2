#include "tiles/seams.h"

#include <convex_cover/detail/prefetch.h>

#include <algorithm>
#include <optional>

namespace convex_cover::detail {
namespace {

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

Seams joinTiles(std::span<const TileCovers> tiles, std::span<const Ring> shapes,
                const MergeForest& forest, double gap, ThreadTeam& team) {
  BoxTree bounds;
  bounds.resize(tiles.size());
  std::vector<std::size_t> starts{0};
  for (std::size_t i = 0; i < tiles.size(); ++i) {
    bounds.set(i, tiles[i].bounds);
    starts.push_back(starts.back() + tiles[i].leaves.size());
  }
  bounds.seal();

  Seams seams;
  Atoms& atoms = seams.atoms;
  atoms.resize(starts.back());
  seams.isSuspect.resize(starts.back());
  team.forEach(tiles.size(), [&](std::size_t number, unsigned /*worker*/) {
    const TileCovers& tile = tiles[number];
    const std::size_t start = starts[number];
    const std::size_t end = starts[number + 1];
    auto other = tile.otherRings.begin();
    for (std::size_t i = start; i < end; ++i) {
      const std::uint32_t leaf = atoms.leaves[i] = tile.leaves[i - start];
      atoms.rings[i] = tile.isShape[i - start] ? shapes[forest.shapeOf(leaf)] : *other++;
    }
    const auto neighbours = tile.isSettled ? neighboursOf(bounds, number, gap) : std::nullopt;
    for (std::size_t i = start; i < end; ++i) {
      const Ring& ahead = atoms.rings[std::min(i + 16, end - 1)];
      CONVEX_COVER_PREFETCH(ahead.points);
      CONVEX_COVER_PREFETCH(ahead.points + ahead.size - 1);
      const Box box = Box::of(atoms.rings[i]);
      atoms.boxes.set(i, box);
      const auto meets = [&](const Box& zone) { return zone.meets(box); };
      seams.isSuspect[i] = !neighbours || std::ranges::any_of(*neighbours, meets);
    }
  });
  return seams;
}

}  // namespace convex_cover::detail
