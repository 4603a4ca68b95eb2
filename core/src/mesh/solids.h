#pragma once

#include <convex_cover/cover.h>
#include <convex_cover/geometries.h>

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "mesh/overlay.h"

// The way into the mesh: shapes and margins in, and the area that they fill out, for triangulate().
namespace convex_cover::detail::meshing {

/// What becomes of a point, a line or a stretch of ring that has neither area nor margin.
enum class Flat {
  kSkipped,
  kWall  ///< It grows by 2^-48 of its largest coordinate, which is a few dozen roundings.
};

/// Shapes with their margins. Nothing depends on their order, or on the threads.
class Solids {
 public:
  /// Of `margins` it reads the margin, the margins and the segments. The shapes must outlive it.
  Solids(const Geometries& shapes, const CoverOptions& margins, Flat flat, Pace& pace);

  /// Their union, with every corner rounded outwards.
  const Region& united() const { return united_; }

  /// Calls visit(shape, half-edge) for each triangle that a shape overlaps, some several times and
  /// one shape after another. The mesh must hold united(), and have no vertex strictly inside it.
  void forEachOverlap(const Mesh& mesh, const std::function<void(std::uint32_t, Id)>& visit) const;

 private:
  Pace& pace_;
  std::vector<std::uint32_t> shapes_;  ///< Those that have an area.
  std::vector<Region> regions_;        ///< That area.
  Region united_;
};

}  // namespace convex_cover::detail::meshing
