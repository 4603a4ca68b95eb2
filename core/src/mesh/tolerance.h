#pragma once

#include <array>
#include <span>
#include <vector>

#include "mesh/mesh.h"
#include "mesh/pace.h"

namespace convex_cover::detail::meshing {

/// Proves that free triangles lie within a distance of the filled ones. It works in doubles, on the
/// safe side: a triangle that comes within about 2^-28 of the distance may be refused.
class ToleranceProof {
 public:
  /// The free triangles of the mesh may be flipped between questions.
  ToleranceProof(const Mesh& mesh, double distance, Pace& pace);

  bool isZero() const { return distance_ == 0; }

  /// For each vertex of another mesh, where to start a walk in this one. Its filled triangles must
  /// hold those of this one.
  std::vector<Id> anchorsOf(const Mesh& other) const;

  /// For a free triangle of this mesh, or of another with its anchors.
  bool holds(const Mesh& mesh, Id half, std::span<const Id> anchors);

 private:
  // These are relative to a corner of the triangle, in units of the distance.
  struct Cell {
    std::array<Point, 12> corners;
    std::size_t size = 0;
  };

  /// A wall, or a vertex of one.
  struct Site {
    Point from;
    Point to;
  };

  Point local(Point p) const;
  bool isNear(const Cell& cell, Site site, int depth);
  bool covers(const Site& site, const Cell& cell) const;
  double findSite(Point centre, double nearEnough, Site& site);

  const Mesh& mesh_;
  Pace& pace_;
  double distance_;
  std::vector<bool> isOnWall_;  ///< For each vertex.

  Id triangle_ = kNone;  ///< It holds the point that is asked about.
  bool mustWalk_ = false;
  Point origin_{};
  double reach_ = 0;  ///< 1, less what rounding may cost.

  std::vector<bool> isVisited_;  ///< For each half-edge.
  std::vector<Id> visits_;
};

}  // namespace convex_cover::detail::meshing
