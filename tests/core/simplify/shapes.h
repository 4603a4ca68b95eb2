#pragma once

#include <convex_cover/measures.h>
#include <convex_cover/simplify.h>

#include <cmath>
#include <numbers>

#include "support/random_scenes.h"

namespace convex_cover::testing {

inline Vertices regularPolygon(int corners, Point centre = {0, 0}, double radius = 1) {
  Vertices polygon;
  for (int i = 0; i < corners; ++i) {
    const double angle = 2 * std::numbers::pi * i / corners;
    polygon.push_back({centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)});
  }
  return polygon;
}

inline Vertices rectangle(double minX, double minY, double maxX, double maxY) {
  return {{minX, minY}, {maxX, minY}, {maxX, maxY}, {minX, maxY}};
}

/// Round polygons, with some segments and points, that nearly touch their neighbours.
inline Scene crowdedScene(Random& random, int side) {
  Scene scene;
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      const Point centre{2.0 * column + row % 2, 1.74 * row};
      scene.push_back(regularPolygon(random.integer(1, 14), centre, random.real(0.85, 1)));
    }
  }
  return scene;
}

inline std::vector<PlainCover> simplified(const Scene& scene, const SimplifyOptions& options) {
  return plain(simplify(shapesOf(scene), options));
}

inline std::size_t cornersIn(const std::vector<PlainCover>& covers) {
  std::size_t corners = 0;
  for (const PlainCover& cover : covers) corners += cover.corners.size();
  return corners;
}

}  // namespace convex_cover::testing
