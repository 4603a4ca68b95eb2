#pragma once

#include <convex_cover/geometries.h>

#include <optional>
#include <span>
#include <vector>

#include "mesh/mesh.h"
#include "mesh/pace.h"
#include "mesh/region.h"
#include "support/box.h"

// From rings to filled triangles and back.
namespace convex_cover::detail::meshing {

struct EvenOddFill {
  Region inside;
  bool hasLooseEdges = false;  ///< Whether some stretch of the rings does not bound the inside.
  std::optional<Point> crossing = {};  ///< Near one, if two edges cross.
};

/// What the even-odd rule fills.
EvenOddFill fillEvenOdd(Rings rings, Pace& pace);

/// What the rings wind round a positive number of times. Crossings are rounded outwards.
Region fillPositive(Rings rings, Pace& pace);

/// What lies in the frame and outside all the polygons, which must lie strictly inside the frame.
/// Lines and points count for nothing. Crossings are rounded into the polygons.
Region outsideOf(const Geometries& polygons, const Box& frame, Pace& pace);

/// The union of the regions, which should be in a spatial order. Crossings are rounded outwards.
/// Throws TooManyCrossings.
Region unite(std::span<const Region> regions, Pace& pace);

/// A mesh of the hull of the region and the further points, with the region's triangles filled.
Mesh triangulate(const Region& region, std::span<const Point> furtherPoints, Pace& pace);

/// The filled triangles. Needs no implicit vertex on their outline.
Region outlineOf(const Mesh& mesh);

}  // namespace convex_cover::detail::meshing
