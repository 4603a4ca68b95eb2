#pragma once

#include <memory>

#include "decompose/piece_set.h"
#include "mesh/region.h"

namespace convex_cover::detail::decomposing {

/// Pieces that hold a region. Each filled triangle of its mesh is a piece at first.
struct Attempt {
  Attempt(const Region& region, std::span<const Point> furtherPoints, Limits& limits,
          std::size_t maxCorners, Pace& pace);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;

  Mesh mesh;
  FreeSpace space;
  PieceSet pieces;
};

/// Few pieces that hold the region and meet the limits. Null if `whole`, a convex polygon that
/// holds the region or else empty, meets them as one piece.
std::unique_ptr<Attempt> cutRegion(const Region& region, std::span<const Point> whole,
                                   Limits& limits, Pace& pace);

}  // namespace convex_cover::detail::decomposing
