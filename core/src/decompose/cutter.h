#pragma once

#include <convex_cover/decompose.h>

#include <span>
#include <vector>

#include "decompose/piece_set.h"
#include "mesh/growth.h"
#include "mesh/keep_clear.h"

namespace convex_cover::detail::decomposing {

/// Convex polygons, each with the shapes that it overlaps, and the shapes that are in none.
struct PieceLists {
  Lists<Point> corners;
  Lists<std::uint32_t> sources;
  std::vector<std::uint32_t> skipped;

  std::size_t size() const { return corners.size(); }
};

struct Problem {
  const Geometries& shapes;
  const Shapes& hulls;  ///< Of the shapes.
  const DecomposeOptions& options;
  const KeepClear* keepClear;  ///< May be null.
};

/// Cuts one cover after another into pieces. One for each thread.
class Cutter {
 public:
  Cutter(const Problem& problem, Pace& pace);

  /// Adds to `result` the pieces of a convex polygon that holds the members and no other shape.
  void cut(std::span<const Point> cover, std::span<const std::uint32_t> members,
           PieceLists& result);

 private:
  double marginOfShape(std::uint32_t shape) const;
  std::vector<std::uint32_t> inFixedOrder(std::span<const std::uint32_t> members) const;
  Region regionOf(std::uint32_t shape);
  bool isPlainlyAllowed(std::span<const Point> cover) const;
  double toleranceLeft(std::span<const Point> cover, bool isRounded) const;
  PieceLists listPieces(const Mesh& mesh, PieceSet& pieces) const;

  const Geometries& shapes_;
  const Shapes& hulls_;
  const DecomposeOptions& options_;
  const KeepClear* keepClear_;
  Pace& pace_;
  Grower grower_;

  // Of the cover at hand: the members that have an area, and that area.
  std::vector<std::uint32_t> solids_;
  std::vector<Region> regions_;
};

}  // namespace convex_cover::detail::decomposing
