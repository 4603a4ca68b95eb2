#pragma once

#include <convex_cover/decompose.h>

#include <string>
#include <vector>

#include "support/random_scenes.h"

namespace convex_cover::testing {

/// A polygon's rings, or one line.
struct Figure {
  Scene rings;
  bool isPolygon = true;
  double margin = 0;
};

Geometries geometriesOf(const std::vector<Figure>& figures);

/// As C++ for a test.
std::string textOf(const std::vector<Figure>& figures);

/// A whole question for decompose().
struct PieceScene {
  std::vector<Figure> shapes;
  double tolerance = 0;
  std::vector<Figure> keepClear = {};
  std::size_t maxCorners = SIZE_MAX;
  int segments = 5;
  std::size_t tileVertices = 0;  ///< 0 for the usual size of a tile.

  Decomposition decompose(const Execution& execution = {}) const;

  /// As C++ for a test.
  std::string text() const;
};

/// Shared walls, holes, crossings, spikes and repeats on a small grid, which may be distorted, with
/// any of the limits.
PieceScene randomPieceScene(Random& random);

/// One cover with so many small shapes that it is cut more than once.
PieceScene crowdedPieceScene(Random& random, double tolerance);

}  // namespace convex_cover::testing
