#pragma once

#include "mesh/keep_clear.h"
#include "mesh/region.h"
#include "mesh/tolerance.h"

namespace convex_cover::detail::decomposing {

using namespace meshing;

/// What the pieces of a cover, or of a tile of it, must meet. One for each thread.
struct Limits {
  ToleranceProof tolerance;
  std::vector<const KeepClear*> keepClear;
  std::size_t maxCorners;

  /// A convex polygon that holds the cover, and that no other cover's pieces enter. To meet the
  /// cap, pieces take new corners where it overlaps the tile. Null if they may take none.
  const Ring* room = nullptr;
  Box tile = kWholePlane;

  std::span<const Point> frame = {};  ///< Vertices that each mesh has, and no piece may take.

  /// For a free triangle.
  bool allows(const Mesh& mesh, Id half) {
    const Triangle triangle{mesh.from(half), mesh.to(half), mesh.vertices[mesh.apex(half)]};
    const auto blocks = [&](const KeepClear* clear) { return clear->blocks(mesh, half); };
    return std::ranges::find_first_of(triangle, frame) == triangle.end() &&
           std::ranges::none_of(keepClear, blocks) && tolerance.holds(triangle);
  }

  /// For a triangle whose second corner is new, with all that lies within `spare` of it.
  bool allowsNew(const Triangle& triangle, double spare) {
    std::vector<Point> around;
    for (const Point p : triangle) {
      for (const Point corner : cornersOf(Box::of(p).reach(spare))) around.push_back(corner);
    }
    Point from = room->corners().back();
    for (const Point to : room->corners()) {
      if (orient(std::exchange(from, to), to, triangle[1]) < 0) return false;
    }
    return tile.meets(Box::of(triangle[1])) && areClearOf(around) &&
           tolerance.holds(triangle, spare);
  }

  bool areClearOf(std::span<const Point> hull) const {
    return std::ranges::none_of(keepClear,
                                [&](const KeepClear* clear) { return clear->meetsHull(hull); });
  }
};

}  // namespace convex_cover::detail::decomposing
