#pragma once

#include <span>

#include "mesh/mesh.h"

namespace convex_cover::detail::meshing {

/// Walks through a mesh just to the left of a ring. If the ring bounds an area that has no vertex
/// of the mesh inside it, the walk passes every triangle that overlaps the area, and no other.
class Tracer {
 public:
  explicit Tracer(const Mesh& mesh) : mesh_(mesh) {}

  /// Calls visit(half-edge) for those triangles, some of them several times.
  template <class Visit>
  void trace(std::span<const Point> ring, Visit visit) {
    locate(ring.back());
    aim(ring.back(), ring.front(), [](Id /*half*/) {});
    for (std::size_t i = 0; i < ring.size(); ++i) {
      walk(ring[i == 0 ? ring.size() - 1 : i - 1], ring[i], visit);
      aim(ring[i], ring[i + 1 < ring.size() ? i + 1 : 0], visit);
    }
  }

  /// The same along one segment, whose ends must differ, and for no triangle round its ends.
  template <class Visit>
  void follow(Point a, Point b, Visit visit) {
    locate(a);
    aim(a, b, [](Id /*half*/) {});
    walk(a, b, visit);
  }

  Id locate(Point p) { return half_ = mesh_.locate(p, half_); }

 private:
  /// From a triangle that holds a, turns clockwise to the one just left of the start of ab.
  template <class Visit>
  void aim(Point a, Point b, Visit visit) {
    const std::array sides = mesh_.triangle(half_);
    for (const Id side : sides) {
      if (mesh_.from(side) != a) continue;
      for (half_ = side; mesh_.face(half_) == Face::kOutside || orient(a, mesh_.to(half_), b) < 0 ||
                         orient(a, mesh_.vertices[mesh_.apex(half_)], b) >= 0;) {
        visit(half_ = mesh_.clockwise(half_));
      }
      return;
    }
    for (const Id side : sides) {
      const Point from = mesh_.from(side);
      const Point to = mesh_.to(side);
      if (orient(from, to, a) != 0) continue;
      const int turn = orient(from, to, b);
      if (turn < 0 || (turn == 0 && (a < b) != (from < to))) half_ = twin(side);
      return;
    }
  }

  template <class Visit>
  void walk(Point a, Point b, Visit visit) {
    for (;; half_ = twin(half_)) {
      visit(half_);
      while (orient(a, b, mesh_.from(half_)) > 0) half_ = mesh_.next(half_);
      while (orient(a, b, mesh_.to(half_)) <= 0) half_ = mesh_.next(half_);
      if (orient(mesh_.from(half_), mesh_.to(half_), b) >= 0) return;
    }
  }

  const Mesh& mesh_;
  Id half_ = 0;  ///< Of the triangle that the walk has reached.
};

}  // namespace convex_cover::detail::meshing
