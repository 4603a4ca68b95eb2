#pragma once

#include <convex_cover/route.h>

#include <optional>
#include <string>

#include "core/decompose/piece_scene.h"

namespace convex_cover::testing {

struct RouteScene {
  std::vector<Figure> obstacles;
  Vertices places;
  std::optional<Figure> boundary = {};
  int segments = 1;

  Router router() const;

  /// As C++ for a test.
  std::string text() const;
};

/// On a small grid, which may be distorted: shapes that touch, line up and enclose yards, lines as
/// walls, and places on their edges and corners.
RouteScene randomRouteScene(Random& random);

/// Empty if snapping and every way to search agree with brute force; or else what is wrong.
std::string judgeRoutes(const RouteScene& scene);

}  // namespace convex_cover::testing
