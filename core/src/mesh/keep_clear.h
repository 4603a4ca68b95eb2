#pragma once

#include <convex_cover/cover.h>
#include <convex_cover/geometries.h>

#include <vector>

#include "mesh/mesh.h"
#include "mesh/pace.h"
#include "spatial/chain_tree.h"

namespace convex_cover::detail::meshing {

/// What must stay clear, as convex parts with few corners. Every answer is exact.
class KeepClear {
 public:
  /// Leaves out the geometries that lie off `bounds`.
  KeepClear(const Geometries& geometries, const Box& bounds, Pace& pace);

  /// Convex polygons, counter-clockwise.
  KeepClear(std::span<const std::span<const Point>> polygons, Pace& pace);

  /// Whether any meets the hull of the points.
  bool meetsHull(std::span<const Point> points) const;

  /// Whether any meets the free triangle, other than at its corners or on a wall.
  bool blocks(const Mesh& mesh, Id half) const;

  /// The numbers of the geometries that meet one of the convex polygons, rising.
  std::vector<std::uint32_t> reachedBy(const Covers& polygons, Pace& pace) const;

 private:
  template <class Found>
  bool anyNear(const Ring& ring, Found found) const;
  void addPart(std::span<const Point> corners, std::uint32_t geometry);
  void seal(ThreadTeam& team);

  RingStore store_;
  std::vector<Ring> parts_;
  std::vector<std::uint32_t> geometryOf_;  ///< For each part, rising.
  spatial::ChainTree tree_;
};

}  // namespace convex_cover::detail::meshing
