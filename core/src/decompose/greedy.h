#pragma once

#include "decompose/piece_set.h"

// The order in which pieces are put together.
namespace convex_cover::detail::decomposing {

/// Removes diagonals while the pieces stay convex (Hertel and Mehlhorn, 1983). Adds no area.
void joinTriangles(const Mesh& mesh, PieceSet& pieces, Pace& pace);

/// Merges neighbours, those whose hull adds the least area first, until `space` allows no more.
void mergeNeighbours(const Mesh& mesh, PieceSet& pieces, FreeSpace& space, Pace& pace);

}  // namespace convex_cover::detail::decomposing
