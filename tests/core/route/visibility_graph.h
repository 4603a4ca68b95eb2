#pragma once

#include <utility>
#include <vector>

#include "core/decompose/piece_scene.h"

namespace convex_cover::testing {

/// Routes by brute force, with the oracle's exact signs. It shares no code with the core.
///
/// Every edge is a wall. A route is a chain of steps between vertices, each infinitely close to one
/// side of its segment, that stays in one sector between the walls at each vertex.
class VisibilityGraph {
 public:
  /// Polygons fill by the even-odd rule, and their margins are ignored. With a boundary, all that
  /// is outside it is filled.
  VisibilityGraph(std::vector<Figure> obstacles, const Figure* boundary);

  bool allows(const Vertices& line) const;

  /// Between all the places; infinite for no route, also from a place that is not free to itself.
  std::vector<std::vector<double>> lengthsBetween(const Vertices& places) const;

  /// To the nearest wall, in doubles.
  double clearanceOf(Point p) const;

 private:
  struct Wall {
    Point from;
    Point to;
    std::size_t figure;
  };

  /// The sectors at both ends of each way from p to q, which have no vertex between them.
  std::vector<std::pair<int, int>> stepsBetween(Point p, Point q) const;
  int sectorAt(Point p, Point towards, int side) const;
  bool isFreeBeside(Point p, Point q, int side) const;
  Vertices verticesBetween(Point p, Point q) const;

  std::vector<Figure> figures_;
  bool hasBoundary_;  ///< It is the last figure.
  std::vector<Wall> walls_;
  Vertices vertices_;
};

}  // namespace convex_cover::testing
