#pragma once

#include <string>

#include "core/decompose/piece_scene.h"

namespace convex_cover::testing {

/// Says which guarantee the result breaks, or nothing. Exact, and slow: for small scenes.
std::string judgePieces(const PieceScene& scene, const Decomposition& result);

/// judgePieces() on what decompose() gives, which must be the same in another order of the shapes.
std::string judgeDecompose(const PieceScene& scene, Random& random);

}  // namespace convex_cover::testing
