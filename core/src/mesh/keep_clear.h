#pragma once

#include <convex_cover/cover.h>
#include <convex_cover/geometries.h>

#include <array>
#include <vector>

#include "mesh/mesh.h"
#include "mesh/pace.h"
#include "support/box_tree.h"

namespace convex_cover::detail::meshing {

/// The geometries to keep clear, as points, segments and triangles. Every answer is exact.
class KeepClear {
 public:
  /// Leaves out the geometries that lie off `bounds`.
  KeepClear(const Geometries& geometries, const Box& bounds, Pace& pace);

  bool mayMeet(const Box& box) const {
    return tree_.any(box, [](std::uint32_t /*index*/) { return true; });
  }

  /// Whether any meets the free triangle, other than at its corners or on a wall.
  bool blocks(const Mesh& mesh, Id half) const;

  /// The numbers of the geometries that meet one of the convex polygons, rising.
  std::vector<std::uint32_t> reachedBy(const Covers& polygons, Pace& pace) const;

 private:
  /// A Ring's points: counter-clockwise from the least, and closed.
  struct Simplex {
    std::array<Point, 4> points;
    std::uint32_t size;
    std::uint32_t geometry;
  };

  std::size_t geometryCount_;
  std::vector<Simplex> simplices_;
  BoxTree tree_;
};

}  // namespace convex_cover::detail::meshing
