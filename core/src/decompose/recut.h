#pragma once

#include "decompose/piece_set.h"

namespace convex_cover::detail::decomposing {

/// Takes up to `width` pieces that share cuts, and replaces them by the fewest that fill the same
/// polygon; and so all over the mesh. It changes the filled triangles, and adds no area. No vertex
/// may lie inside a piece.
void recutWindows(Mesh& mesh, PieceSet& pieces, std::size_t width, Pace& pace);

}  // namespace convex_cover::detail::decomposing
