#pragma once

#include <convex_cover/outline.h>

#include "core/decompose/piece_scene.h"

namespace convex_cover::testing {

/// A whole question for outline() or fence().
struct OutlineScene {
  std::vector<Figure> shapes;
  OutlineOptions limits = {};  ///< Without margins, layer or grid: those come from the scene.
  std::vector<Figure> keepClear = {};
  Point step = {};  ///< Powers of two, for a grid; or 0.
  bool isFence = false;
  std::vector<Figure> boundary = {};
  std::optional<Point> home = {};

  /// In the plane of the shapes. Outlines are the exclusions.
  Fence answer(const Execution& execution = {}) const;

  /// As C++ for a test.
  std::string text() const;
};

/// The shapes of randomPieceScene(), with any of the limits.
OutlineScene randomOutlineScene(Random& random);

/// Ragged islands of many sizes, with about so many vertices in all.
std::vector<Figure> archipelago(std::size_t vertices, Random& random);

double totalArea(const Outlines& outlines);
std::size_t totalCorners(const Outlines& outlines);

}  // namespace convex_cover::testing
