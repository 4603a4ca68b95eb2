#pragma once

#include "decompose/piece_set.h"

// What lies across a boundary half-edge of a piece, and what merging with it would add.
namespace convex_cover::detail::decomposing {

/// A boundary half-edge of a piece that faces `half`, as PieceSet::merge() takes it, or kNone.
/// Where free space lies between, the two ways of turning at its far corner may find different
/// pieces.
Id neighbourOf(const Mesh& mesh, const PieceSet& pieces, Id half, bool turnsClockwise);

/// Roughly twice the area that the hull of the two adds, with coordinates times `scale`. O(1): it
/// counts only part of a very long pocket.
double addedArea(const Mesh& mesh, const PieceSet& pieces, Id half, Id other, double scale);

}  // namespace convex_cover::detail::decomposing
