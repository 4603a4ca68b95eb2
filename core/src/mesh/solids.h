#pragma once

#include <convex_cover/cover.h>
#include <convex_cover/geometries.h>

#include <cstdint>
#include <functional>
#include <optional>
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
  /// Of `margins` it reads the margin, the margins and the segments. Throws std::invalid_argument
  /// for those as cover() does.
  Solids(const Geometries& shapes, const CoverOptions& margins, Flat flat, Pace& pace);

  /// Some of the shapes. The margins must be valid.
  Solids(const Geometries& shapes, std::span<const std::uint32_t> members,
         const CoverOptions& margins, Flat flat, Pace& pace);

  /// Some of another's, by their place in it, as far as they lie in the box. Its sides may be
  /// infinite. Where one cuts an edge, the corner is rounded outwards along it.
  Solids(const Solids& whole, std::span<const std::uint32_t> places, const Box& box, Pace& pace);

  /// The shapes that have an area, in a spatial order, and that area.
  std::span<const std::uint32_t> shapes() const { return shapes_; }
  std::span<const Region> regions() const { return coarse_.empty() ? regions_ : coarse_; }

  /// Draws the margins of small shapes with fewer segments, round those they had, where that takes
  /// them at most `excess` past the true margin and allows(their box) is true. regions() then has
  /// those, while forEachOverlap() still follows the first.
  void coarsen(const Geometries& shapes, const CoverOptions& margins, double excess,
               const std::function<bool(const Box&)>& allows);

  /// Their union, with every corner rounded outwards. Throws TooManyCrossings.
  Region united() const;

  /// Calls visit(shape, half-edge) for each triangle that a shape overlaps, for some several times.
  /// The mesh must hold the regions, and have no vertex strictly inside one.
  void forEachOverlap(const Mesh& mesh, const std::function<void(std::uint32_t, Id)>& visit) const;

 private:
  void dropEmpty();

  Pace& pace_;
  std::vector<std::uint32_t> shapes_;
  std::vector<Region> regions_;
  std::vector<Region> coarse_;
};

}  // namespace convex_cover::detail::meshing
