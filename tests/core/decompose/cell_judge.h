#pragma once

#include <convex_cover/cells.h>

#include "core/decompose/piece_scene.h"

// In these, the polygons among a scene's `keepClear` are its boundary.
namespace convex_cover::testing {

Cells cellsOf(const PieceScene& scene, const Execution& execution = {});

/// Says which guarantee the cells break, or nothing. Exact, and slow: for small scenes.
std::string judgeCells(const PieceScene& scene, const Cells& cells);

/// Nothing for a scene whose coordinates are too large for freeCells().
std::string judgeCells(const PieceScene& scene);

}  // namespace convex_cover::testing
