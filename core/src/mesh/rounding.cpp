#include "mesh/rounding.h"

#include <cmath>

namespace convex_cover::detail::meshing {
namespace {

Point unitVector(Point from, Point to) {
  Point d{to.x - from.x, to.y - from.y};
  if (!std::isfinite(std::abs(d.x) + std::abs(d.y))) {
    d = {to.x / 4 - from.x / 4, to.y / 4 - from.y / 4};
  }
  // Not hypot(), whose last bit differs between platforms.
  const double larger = std::max(std::abs(d.x), std::abs(d.y));
  d = {d.x / larger, d.y / larger};
  const double length = std::sqrt(d.x * d.x + d.y * d.y);
  return {d.x / length, d.y / length};
}

/// Adds a vertex in the wedge that opens counter-clockwise from `right` to `left`, within a few
/// roundings of both sides. Returns kNone if the wedge is too thin or too short to hold one.
Id addVertexInWedge(Vertices& vertices, Id tip, Id right, Id left) {
  const Point p = vertices[tip];
  const Point u = unitVector(p, vertices[right]);
  const Point v = unitVector(p, vertices[left]);
  const Point across{u.x - v.x, u.y - v.y};
  const double squaredWidth = across.x * across.x + across.y * across.y;
  // A step along the bisector that gains one unit of distance from each side.
  const double sine = u.x * v.y - u.y * v.x;
  const Point step = squaredWidth < 2
                         ? Point{(u.x + v.x) / sine, (u.y + v.y) / sine}
                         : Point{-2 * across.y / squaredWidth, 2 * across.x / squaredWidth};
  for (const double share : {0.0, 0.125, 0.25, 0.5, 1.0, 2.0, 4.0}) {
    const double distance = share * vertices.error(tip);
    const Point candidate{p.x + distance * step.x, p.y + distance * step.y};
    if (!std::isfinite(candidate.x) || !std::isfinite(candidate.y)) break;
    const Id vertex = vertices.add(candidate);
    if (vertices.orient(tip, right, vertex) >= 0 && vertices.orient(tip, left, vertex) <= 0) {
      return vertex;
    }
    vertices.removeLast();
  }
  return kNone;
}

/// Moves the tip of the free wedge that begins with `half` into it. Two segments pass through the
/// tip, so the wedge is narrower than a half turn. Triangles that the new tip cannot see lie
/// between the old sides and the new, and are filled.
void roundWedge(Mesh& mesh, Id half, std::vector<Id>& fan) {
  mesh.tightenFan(
      half, [&](Id side) { return mesh.isFree(side); }, [&](Id side) { mesh.flip(side); }, fan);
  const Id tip =
      addVertexInWedge(mesh.vertices, mesh.origin(half), mesh.head(half), mesh.apex(fan.back()));
  for (const Id side : fan) {
    if (tip != kNone && mesh.vertices.orient(mesh.head(side), mesh.apex(side), tip) > 0) {
      mesh.setOrigin(side, tip);
      mesh.setOrigin(mesh.counterClockwise(side), tip);
    } else {
      mesh.setFace(side, Face::kFilled);
    }
  }
}

}  // namespace

bool roundCrossings(Mesh& mesh, Pace& pace) {
  std::vector<Id> fan;
  std::vector<Id> walls;
  bool isRounded = false;
  for (Id first = 0; first < mesh.size(); ++first) {
    walls.assign({first});
    while (!walls.empty()) {
      const Id half = walls.back();
      walls.pop_back();
      if (!mesh.isFree(half) || !mesh.isFilled(twin(half))) continue;
      if (!mesh.vertices.isImplicit(mesh.origin(half))) continue;
      pace.step();
      isRounded = true;
      roundWedge(mesh, half, fan);
      // Behind a triangle that was filled, a wedge has a new side.
      for (const Id side : fan) {
        if (mesh.isFilled(side)) walls.push_back(twin(mesh.next(side)));
        if (mesh.isFilled(side)) walls.push_back(twin(side));
      }
    }
  }
  return isRounded;
}

}  // namespace convex_cover::detail::meshing
