#include "check/holding.h"

#include "check/edge_index.h"
#include "check/probes.h"
#include "margin/margin.h"
#include "mesh/overlay.h"
#include "mesh/tracer.h"
#include "support/sorting.h"

namespace convex_cover::detail::meshing {

using namespace spatial;

namespace {

/// Whether the point of the triangle is free. All vertices but the frame's belong to the region.
bool isFreePoint(const Mesh& mesh, Id half, Point p) {
  return mesh.isFree(half) && std::ranges::none_of(mesh.triangle(half), [&](Id side) {
           return mesh.from(side) == p ||
                  (mesh.isFilled(twin(side)) && orient(mesh.from(side), mesh.to(side), p) == 0);
         });
}

/// Whether ab has a stretch in free space at a triangle that the Tracer has come to.
bool runsFree(const Mesh& mesh, Id half, Point a, Point b) {
  return mesh.isFree(half) && std::ranges::any_of(mesh.triangle(half), [&](Id side) {
           const int turn = orient(a, b, mesh.from(side));
           return turn < 0 ||
                  (turn == 0 && orient(a, b, mesh.to(side)) == 0 && !mesh.isFilled(twin(side)));
         });
}

/// About the middle of the stretch of ab in the triangle.
Point middleIn(const Mesh& mesh, Id half, Point a, Point b) {
  double enter = 0;
  double leave = 1;
  for (const Id side : mesh.triangle(half)) {
    const Point along = mesh.to(side) - mesh.from(side);
    const double rate = wedge(along, b - a);
    const double share = wedge(along, mesh.from(side) - a) / rate;
    if (share > 0 && share < 1)
      rate > 0 ? enter = std::max(enter, share) : leave = std::min(leave, share);
  }
  return a + (enter + leave) / 2 * (b - a);
}

/// A triangle of each connected part of the free space.
std::vector<Triangle> probesOfFreeSpace(const Mesh& mesh) {
  std::vector<Triangle> probes;
  std::vector<bool> isReached(mesh.size());
  std::vector<Id> open;
  for (Id first = 0; first < mesh.size(); ++first) {
    if (isReached[first] || !mesh.isFree(first)) continue;
    probes.push_back({mesh.from(first), mesh.to(first), mesh.vertices[mesh.apex(first)]});
    for (open.assign(1, first); !open.empty();) {
      const Id half = open.back();
      open.pop_back();
      if (isReached[half] || !mesh.isFree(half)) continue;
      isReached[half] = true;
      open.insert(open.end(), {mesh.next(half), twin(half)});
    }
  }
  return probes;
}

}  // namespace

// If no edge of a shape enters free space, each part of that lies wholly in the shape or wholly
// outside it. And a shape in the region has its margin there too, unless it comes nearer to the
// edge.
std::vector<Fault> shapesOutside(const Geometries& shapes, const CoverOptions& margins,
                                 const Region& region, const Box& frame, Pace& pace) {
  const Mesh mesh = triangulate(region, cornersOf(frame), pace);
  const Rings outline = region.rings();
  EdgeIndex shore({&outline, hasMargin(margins) && !region.isEmpty() ? 1U : 0U}, pace);
  std::vector<Point> places(shapes.size());
  for (std::size_t i = 0; i < shapes.size(); ++i) places[i] = shapes.vertices(i)[0];
  std::vector<std::optional<Point>> outside(shapes.size());
  Tracer tracer(mesh);
  for (const Keyed item : sortedByPlace(places, pace.team())) {
    std::optional<Point>& found = outside[item.index];
    const double margin = marginOf(margins, item.index);
    forEachEdgeIn({shapes.vertices(item.index), shapes.ringEnds(item.index)}, [&](Point a,
                                                                                  Point b) {
      if (found) return;
      if (isFreePoint(mesh, tracer.locate(a), a)) found = a;
      if (!found && a != b) {
        tracer.follow(a, b, [&](Id half) {
          pace.step();
          if (!found && runsFree(mesh, half, a, b)) found = middleIn(mesh, half, a, b);
        });
      }
      const auto near = found || margin == 0 ? std::nullopt : shore.find(a, b, margin, isNearer);
      if (near) found = near->where;
    });
  }
  const std::vector<Triangle> holes = probesOfFreeSpace(mesh);
  forEachInside(shapes, holes, pace, [&](std::uint32_t shape, std::size_t hole) {
    if (!outside[shape]) outside[shape] = middleOf(holes[hole]);
  });
  std::vector<Fault> faults;
  for (std::uint32_t i = 0; i < shapes.size(); ++i) {
    if (outside[i]) faults.push_back({i, *outside[i]});
  }
  return faults;
}

}  // namespace convex_cover::detail::meshing
