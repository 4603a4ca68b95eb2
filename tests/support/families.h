#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "support/random_scenes.h"

namespace convex_cover::testing {

/// Inputs of any size, each hard in its own way. docs/performance.md describes them.
struct Family {
  std::string_view name;
  Scene (*make)(std::size_t shapes, Random& random);
  std::optional<std::size_t> (*coverCount)(std::size_t shapes);
  double gap;    ///< One that makes it hard.
  double reach;  ///< A distance at which its covers have O(n) separators.
};

std::span<const Family> families();

/// Also knows `halo`, `discs` and `petals`, which are hard only to simplify. Throws
/// std::invalid_argument for an unknown name.
const Family& familyNamed(std::string_view name);

inline constexpr std::array<std::string_view, 5> kVariants{"plain", "mirrored", "sheared",
                                                           "swapped", "turned"};

/// An even number of shapes, in shuffled order. Throws std::invalid_argument for an unknown name.
Scene familyScene(std::string_view family, std::string_view variant, std::size_t shapes);

}  // namespace convex_cover::testing
