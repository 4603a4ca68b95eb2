#pragma once

#include <string_view>

#include "core/decompose/piece_scene.h"

namespace convex_cover::testing {

/// Inputs of any size that are hard to cut, with limits that make them so. docs/performance.md
/// describes them.
struct PieceFamily {
  std::string_view name;
  PieceScene (*make)(std::size_t size, Random& random);
};

std::span<const PieceFamily> pieceFamilies();

}  // namespace convex_cover::testing
