#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "mesh/enclosure.h"
#include "mesh/mesh.h"
#include "mesh/pace.h"
#include "support/box.h"

namespace convex_cover::detail::routing {

using meshing::Id;
using meshing::kNone;

inline double distanceBetween(Point a, Point b) {
  const double dx = b.x - a.x;
  const double dy = b.y - a.y;
  const double squared = dx * dx + dy * dy;
  return squared > 0x1p-900 && squared < 0x1p900 ? std::sqrt(squared) : std::hypot(dx, dy);
}

/// The lines that touch an obstacle at a corner leave it in two ranges of directions: from each of
/// its walls to the extension of the other. A route comes in by one flank, and leaves by the other.
enum Flank : std::uint8_t { kFirstFlank, kLastFlank, kNoFlank };

/// The free triangles of a mesh, in compact form.
///
/// A *wedge* is the fan of free triangles at a vertex, counter-clockwise from one wall to the next.
/// Where obstacles touch, a vertex has several, and nothing leads from one to another. A wedge of
/// at least a half turn is a *corner*; these have the first numbers. Side i of triangle t has the
/// number 4t + i, and the triangle on its left. A *region* is a connected set of triangles.
class FreeMesh {
 public:
  struct Corner {
    std::array<Point, 2> wallEnds;  ///< By flank.
    std::array<Id, 2> sides;        ///< Those that leave it in its first and its last triangle.
  };

  /// The hull of the mesh is `frame`, and its vertices all lie on walls or on that hull.
  FreeMesh(meshing::Mesh mesh, const Box& frame, bool isEnclosed, meshing::Pace& pace);

  static Id triangleOf(Id side) { return side / 4; }
  static Id next(Id side) { return side % 4 == 2 ? side - 2 : side + 1; }
  static Id previous(Id side) { return side % 4 == 0 ? side + 2 : side - 1; }
  static std::array<Id, 3> sidesOf(Id triangle) {
    return {4 * triangle, 4 * triangle + 1, 4 * triangle + 2};
  }

  /// kNone at a wall.
  Id across(Id side) const { return triangles_[side / 4].across[side % 4]; }
  Id origin(Id side) const { return triangles_[side / 4].wedges[side % 4]; }
  Point point(Id wedge) const { return points_[wedge]; }
  Point from(Id side) const { return point(origin(side)); }
  Point to(Id side) const { return from(next(side)); }

  Id triangleCount() const { return triangles_.size(); }
  Id cornerCount() const { return corners_.size(); }
  const Corner& corner(Id wedge) const { return corners_[wedge]; }

  /// By which flank a route from `behind` may leave the corner, which it sees.
  Flank flankAfter(Id wedge, Point behind) const {
    const Point at = point(wedge);
    const auto [first, last] = corner(wedge).wallEnds;
    const int toFirst = orient(at, first, behind);
    const int turn = toFirst + orient(at, last, behind);
    if (turn != 0) return turn > 0 ? kLastFlank : kFirstFlank;
    if (toFirst != 0) return kNoFlank;
    return (behind < at) == (first < at) ? kLastFlank : kFirstFlank;
  }

  Id regionCount() const { return regionCount_; }
  Id regionOf(Id triangle) const { return triangles_[triangle].region; }

  /// In an order that is spatial, the sides with nothing free across them.
  const std::vector<Id>& walls() const { return walls_; }

  const Box& frame() const { return frame_; }

  /// Whether the frame lies in an obstacle, and not in open space.
  bool isEnclosed() const { return isEnclosed_; }

  /// Lists the triangles that hold the point, on their border too. It walks there from the
  /// triangle `hint`, and leaves it at one that it has found.
  void locate(Point p, Id& hint, std::vector<Id>& found) const;

 private:
  struct Triangle {
    std::array<Id, 3> wedges;
    std::array<Id, 3> across;
    Id region;
    Id half;  ///< Of the whole mesh.
  };

  void addWedges(meshing::Pace& pace);
  void labelRegions(meshing::Pace& pace);

  meshing::Mesh mesh_;
  Box frame_;
  bool isEnclosed_;
  Buffer<Id> sideOfHalf_;
  Buffer<Triangle> triangles_;
  Buffer<Point> points_;
  Buffer<Corner> corners_;
  std::vector<Id> walls_;
  Id regionCount_ = 0;
};

}  // namespace convex_cover::detail::routing
