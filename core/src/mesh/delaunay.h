#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.h"
#include "mesh/pace.h"

namespace convex_cover::detail::meshing {

/// A power of two that brings the extent of the points near 1, or as near as a double can.
double unitScale(const Vertices& vertices);

/// Builds a constrained Delaunay triangulation. Its topology is exact. Only the choice between two
/// diagonals is made in doubles, and it keeps the triangles plump so that walks are short.
class Triangulator {
 public:
  /// Triangulates the hull of the points, in expected O(n log n). The mesh is empty if they lie on
  /// one line.
  Triangulator(std::span<const Point> points, Pace& pace);

  Mesh& mesh() { return mesh_; }

  /// The vertex of each point. Equal points share one, and near vertices have near numbers.
  Id vertexOf(std::size_t point) const { return vertexOf_[point]; }

  /// Makes the segment a chain of walls, which no flip removes, with a vertex wherever it crosses
  /// one. The weight is added on its left and subtracted on its right.
  void addWall(Segment segment, int weight);

  bool isWall(Id half) const { return walls_[half / 2].segment.from != kNone; }
  int weight(Id half) const {
    return half % 2 == 0 ? walls_[half / 2].weight : -walls_[half / 2].weight;
  }
  std::size_t crossingCount() const { return crossingCount_; }

 private:
  struct Wall {
    Segment segment{kNone, kNone};
    int weight = 0;
  };

  std::vector<Id> numberVertices(std::span<const Point> points);
  void addHull(std::span<const Id> hull);
  void addInnerVertices();
  Id splitEdge(Id half, Id vertex);
  Id edgeTowards(Id vertex, Segment segment) const;
  Id splitWall(Id half, Segment segment);
  Id clearPath();
  void refill(std::span<const Id> chain, Id base);
  bool needsFlip(Id half) const;
  void flip(Id half);
  void flipAround(Id vertex);
  void flipSuspects(std::size_t mostFlips);

  Pace& pace_;
  Mesh mesh_;
  double scale_ = 1;
  std::size_t crossingCount_ = 0;
  Buffer<Id> vertexOf_;
  Buffer<Id> leaving_;  ///< A half-edge from each vertex.
  Buffer<Wall> walls_;  ///< For each edge.

  std::vector<Id> suspects_;  ///< Edges that may need a flip.
  std::vector<Id> crossed_;   ///< The edges across the wall that is being added.
  std::vector<Id> leftChain_;
  std::vector<Id> rightChain_;
  std::vector<Id> stack_;
};

}  // namespace convex_cover::detail::meshing
