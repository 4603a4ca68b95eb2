#include "mesh/rounding.h"

#include <cfloat>
#include <cmath>

#include "spatial/vectors.h"

namespace convex_cover::detail::meshing {

using namespace spatial;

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

/// How far from the sides of a wedge a point can be that is filled as its tip moves.
double driftInWedge(const Vertices& vertices, Id tip, Id right, Id left, Id newTip) {
  const double error = std::max({vertices.error(tip), vertices.error(right), vertices.error(left)});
  const double scale = scaleFor(error, 0);
  const auto local = [&](Id vertex) { return scale * (vertices[vertex] - vertices[tip]); };
  const auto distance = [](Point p, Point from, Point to) {
    const double share = inner(p - from, to - from) / (inner(to - from, to - from) + DBL_MIN);
    const Point apart = p - from - (share > 0 ? std::min(share, 1.0) : 0) * (to - from);
    return std::abs(apart.x) + std::abs(apart.y);
  };
  const Point origin{0, 0};
  const Point r = local(right);
  const Point l = local(left);
  // It lies in the triangle of the sides, and between each side and the new tip.
  double drift = std::min({distance(r, origin, l), distance(l, origin, r), distance(origin, r, l)});
  if (newTip != kNone) {
    const Point p = local(newTip);
    drift = std::min(drift, std::max(distance(p, origin, r), distance(p, origin, l)));
  }
  const double extent = std::max({std::abs(r.x), std::abs(r.y), std::abs(l.x), std::abs(l.y)});
  return std::isfinite(drift) ? (drift + 0x1p-50 * extent) / scale + 3 * error : HUGE_VAL;
}

/// Moves the tip of the free wedge that begins with `half` into it. Two segments pass through the
/// tip, so the wedge is narrower than a half turn. Triangles that the new tip cannot see lie
/// between the old sides and the new, and are filled. Returns their drift.
double roundWedge(Mesh& mesh, Id half, std::vector<Id>& fan) {
  mesh.tightenFan(
      half, [&](Id side) { return mesh.isFree(side); }, [&](Id side) { mesh.flip(side); }, fan);
  const Id tip =
      addVertexInWedge(mesh.vertices, mesh.origin(half), mesh.head(half), mesh.apex(fan.back()));
  const double drift =
      driftInWedge(mesh.vertices, mesh.origin(half), mesh.head(half), mesh.apex(fan.back()), tip);
  for (const Id side : fan) {
    if (tip != kNone && mesh.vertices.orient(mesh.head(side), mesh.apex(side), tip) > 0) {
      mesh.setOrigin(side, tip);
      mesh.setOrigin(mesh.counterClockwise(side), tip);
    } else {
      mesh.setFace(side, Face::kFilled);
    }
  }
  return drift;
}

}  // namespace

double roundCrossings(Mesh& mesh, Pace& pace) {
  std::vector<Id> fan;
  std::vector<Id> walls;
  std::vector<double> drifts(mesh.size() / 2);  // Of each edge, from the true outline.
  double most = 0;
  for (Id first = 0; first < mesh.size(); ++first) {
    walls.assign({first});
    while (!walls.empty()) {
      const Id half = walls.back();
      walls.pop_back();
      if (!mesh.isFree(half) || !mesh.isFilled(twin(half))) continue;
      if (!mesh.vertices.isImplicit(mesh.origin(half))) continue;
      pace.step();
      double drift = roundWedge(mesh, half, fan);
      drift += std::max(drifts[half / 2], drifts[mesh.previous(fan.back()) / 2]);
      most = std::max(most, drift);
      // Behind a triangle that was filled, a wedge has a new side.
      for (const Id side : fan) {
        for (const Id edge : mesh.triangle(side))
          drifts[edge / 2] = std::max(drifts[edge / 2], drift);
        if (mesh.isFilled(side)) walls.push_back(twin(mesh.next(side)));
        if (mesh.isFilled(side)) walls.push_back(twin(side));
      }
    }
  }
  return most;
}

}  // namespace convex_cover::detail::meshing
