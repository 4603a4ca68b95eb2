#pragma once

#include <convex_cover/decompose.h>

#include <span>

#include "decompose/piece_lists.h"
#include "mesh/keep_clear.h"

namespace convex_cover::detail::decomposing {

/// Pace::step() is called about this often for each vertex.
inline constexpr std::size_t kStepsOfVertex = 12;

struct Problem {
  const Geometries& shapes;
  const DecomposeOptions& options;
  CoverOptions margins;
  const KeepClear* keepClear;  ///< May be null.
  std::size_t tileVertices;    ///< A cover with more is cut in tiles.
};

/// A convex polygon that holds its members and no other shape.
struct CoverToCut {
  std::span<const Point> corners;
  std::span<const std::uint32_t> members;
  const Ring* room;  ///< See Limits.
};

/// Adds the cover's pieces to `result`, in the order of their corners.
void cutCover(const CoverToCut& cover, const Problem& problem, Pace& pace, PieceLists& result);

/// decompose(), with the size of a tile for tests to choose.
Decomposition decomposeInTiles(const Geometries& shapes, const DecomposeOptions& options,
                               const Execution& execution, std::size_t tileVertices);

}  // namespace convex_cover::detail::decomposing
