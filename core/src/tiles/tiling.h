#pragma once

#include <map>
#include <mutex>
#include <span>
#include <vector>

#include "merging/atoms.h"
#include "support/box.h"
#include "support/sorting.h"

namespace convex_cover::detail {

/// The point that stands for a ring in a spatial order.
inline Point middleOf(const Ring& ring) {
  const Point a = ring.points[0];
  const Point b = ring.points[ring.greatest];
  return {a.x / 2 + b.x / 2, a.y / 2 + b.y / 2};
}

/// The shapes' numbers in spatial order, keyed by their place. `shapes` empty means all of them.
Buffer<Keyed> spatialOrder(std::span<const Ring> rings, std::span<const Keyed> shapes,
                           ThreadTeam& team, double gap = 0);

/// Cuts a spatial order into tiles of at most `tileSize`, along the cells of its curve so that
/// tiles hardly overlap. The cuts do not depend on the number of threads.
std::vector<std::span<const Keyed>> cutIntoTiles(std::span<const Keyed> order,
                                                 std::size_t tileSize);

/// The atoms of all tiles, with the flags that RayStage::run takes.
struct Seams {
  Atoms atoms;
  Buffer<std::uint8_t> isSuspect;
};

/// Strings the tiles' covers together in the tiles' order, whatever order they finish in.
class TileJoiner {
 public:
  /// Memory is reserved for `mostAtoms`, but touched only as it fills.
  TileJoiner(std::size_t tiles, std::size_t mostAtoms);

  /// From any thread. `isSettled` says that no two of the atoms are within the gap.
  void add(std::size_t tile, const Atoms& atoms, bool isSettled);

  /// Needs every tile added.
  Seams finish(double gap, ThreadTeam& team) &&;

 private:
  struct Tile {
    Box bounds = Box::empty();
    bool isSettled = false;
  };

  std::vector<Tile> tiles_;
  std::mutex mutex_;
  Atoms joined_;
  std::vector<std::size_t> starts_{0};  ///< Of each tile in `joined_`, and then the end.
  std::map<std::size_t, Atoms> early_;
};

}  // namespace convex_cover::detail
