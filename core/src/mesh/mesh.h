#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "mesh/vertices.h"

namespace convex_cover::detail::meshing {

enum class Face : std::uint8_t { kOutside, kFree, kFilled };

inline Id twin(Id half) {
  return half ^ 1U;
}

/// A triangulation of a convex polygon, as half-edges that each have their face on the left. Those
/// of the outside run clockwise round the border. An edge keeps its number when it is flipped.
class Mesh {
 public:
  Vertices vertices;

  /// The number of half-edges.
  Id size() const { return halves_.size(); }
  void reserve(std::size_t halves);

  Id origin(Id half) const { return halves_[half].origin; }
  Id head(Id half) const { return origin(twin(half)); }
  Id next(Id half) const { return halves_[half].next; }
  Face face(Id half) const { return faces_[half]; }
  bool isFree(Id half) const { return face(half) == Face::kFree; }
  bool isFilled(Id half) const { return face(half) == Face::kFilled; }
  Point from(Id half) const { return vertices[origin(half)]; }
  Point to(Id half) const { return vertices[head(half)]; }

  /// The next half-edge from the same origin.
  Id clockwise(Id half) const { return next(twin(half)); }

  // These need a triangle on the left.
  Id previous(Id half) const { return next(next(half)); }
  Id counterClockwise(Id half) const { return twin(previous(half)); }
  Id apex(Id half) const { return head(next(half)); }
  std::array<Id, 3> triangle(Id half) const { return {half, next(half), previous(half)}; }

  /// True for one half-edge of each triangle.
  bool leadsTriangle(Id half) const {
    return face(half) != Face::kOutside && half < next(half) && half < previous(half);
  }

  void setOrigin(Id half, Id vertex) { halves_[half].origin = vertex; }
  void setFace(Id half, Face face) {
    for (const Id side : triangle(half)) faces_[side] = face;
  }
  void setTriangle(Id first, Id second, Id third) {
    halves_[first].next = second;
    halves_[second].next = third;
    halves_[third].next = first;
  }

  /// Begins with one free triangle. Returns the half-edges ab, bc and ca.
  std::array<Id, 3> start(Id a, Id b, Id c);

  /// Joins a vertex inside the triangle to its corners.
  void splitTriangle(Id half, Id vertex);

  /// Puts a vertex on the edge, which then starts there. Returns the half-edge that leads to it.
  /// Needs a triangle on the left.
  Id splitEdge(Id half, Id vertex);

  /// Whether the two triangles of the edge make a strictly convex quadrilateral.
  bool canFlip(Id half) const;

  /// Turns the edge counter-clockwise to the other diagonal. Four flips restore it.
  void flip(Id half);

  /// A half-edge of a triangle that holds the point, found by walking from the triangle of `half`.
  /// For a point just off the mesh, one at the border. Needs no implicit vertex.
  Id locate(Point p, Id half) const;

  /// Lists in `fan` the free triangles that follow each other counter-clockwise round the origin of
  /// `half`, whose angles must sum to less than a half turn. flipEdge(edge) is asked to flip their
  /// edges until their far sides are the shortest path between the fan's two ends. They then lie in
  /// the triangle of those ends and the origin.
  template <class IsOpen, class FlipEdge>
  void tightenFan(Id half, IsOpen isOpen, FlipEdge flipEdge, std::vector<Id>& fan) const {
    fan.clear();
    while (isOpen(half)) {
      const Id following = counterClockwise(half);
      fan.push_back(half);
      while (fan.size() > 1 &&
             vertices.orient(head(fan[fan.size() - 2]), head(fan.back()), head(following)) > 0) {
        flipEdge(fan.back());
        fan.pop_back();
      }
      half = following;
    }
  }

 private:
  struct Half {
    Id origin;
    Id next;
  };

  Id addEdge(Id from, Id to);

  Buffer<Half> halves_;
  Buffer<Face> faces_;
};

}  // namespace convex_cover::detail::meshing
