#pragma once

#include <span>
#include <vector>

#include "decompose/mesh.h"
#include "decompose/pace.h"
#include "decompose/region.h"

// From rings to filled triangles and back.
namespace convex_cover::detail::decomposing {

struct EvenOddFill {
  Region inside;
  bool hasLooseEdges = false;  ///< Whether some stretch of the rings does not bound the inside.
};

/// What the even-odd rule fills.
EvenOddFill fillEvenOdd(Rings rings, Pace& pace);

/// Unites regions at once while that finds few crossings, and else by quarters, so that most of the
/// crossings that other regions hide are never found.
class Uniter {
 public:
  /// The regions should be in a spatial order.
  Region unite(std::span<const Region> regions, Pace& pace);

 private:
  std::size_t mostEdges_ = SIZE_MAX;  ///< To try at once. Each failure lowers it, so they are few.
};

/// A mesh of the hull of the region and the further points, with the region's triangles filled.
Mesh triangulate(const Region& region, std::span<const Point> furtherPoints, Pace& pace);

/// The filled triangles. Needs no implicit vertex on their outline.
Region outlineOf(const Mesh& mesh);

}  // namespace convex_cover::detail::decomposing
