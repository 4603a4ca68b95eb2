#pragma once

#include <vector>

#include "route/places.h"

namespace convex_cover::detail::routing {

/// The rays from an eye that enter a triangle through one side, strictly between two points.
struct Cone {
  Point right;
  Point left;
  Id side;

  /// A bounding point may lie behind the eye. The ray straight away from it is then included.
  bool isRightBehind = false;
  bool isLeftBehind = false;

  unsigned char depth = 0;  ///< Counts triangles, and wraps round.

  bool isPastRight(Point eye, Point p) const {
    return (orient(eye, right, p) > 0) != isRightBehind;
  }
  bool isPastLeft(Point eye, Point p) const { return (orient(eye, left, p) < 0) != isLeftBehind; }
};

/// Whether a route from `behind` that leaves the corner at `eye` by the flank, towards p, runs
/// straight or turns round the obstacle.
inline bool isTaut(Point behind, Point eye, Flank flank, Point p) {
  const int turn = orient(eye, behind, p);
  return flank == kFirstFlank ? turn >= 0 : turn <= 0;
}

/// Finds exactly what a point sees, by following cones from triangle to triangle (Bungiu and
/// others, 2014). A vertex hides what lies straight behind it. So a route goes on from there only
/// if the vertex is a corner, and then within its wedge.
///
/// A *node* is a corner, or the number of corners plus that of a goal. A viewer is told
/// see(node, point), perhaps twice of a goal, and may keep a cone for later in defers(cone).
class Sight {
 public:
  Sight(const FreeMesh& mesh, ThreadTeam& team) : mesh_(mesh), poller_(team) {}

  /// All round.
  template <class Viewer>
  void lookFrom(const Places& places, Id place, const Goals& goals, Viewer& viewer) {
    const Point eye = places[place];
    for (const Id triangle : places.trianglesOf(place)) {
      goals.forEachIn(triangle, [&](Id goal) { seeGoal(goals, goal, viewer); });
      for (const Id side : FreeMesh::sidesOf(triangle)) {
        if (mesh_.from(side) != eye) seeWedge(mesh_.origin(side), viewer);
        if (orient(mesh_.from(side), mesh_.to(side), eye) == 0) continue;
        add({mesh_.from(side), mesh_.to(side), mesh_.across(side)});
      }
    }
    followAll(eye, goals, viewer);
  }

  /// In the directions that are taut after `behind`.
  template <class Viewer>
  void lookPast(Id corner, Flank flank, Point behind, const Goals& goals, Viewer& viewer) {
    const Point eye = mesh_.point(corner);
    const bool isFirst = flank == kFirstFlank;
    Id side = mesh_.corner(corner).sides[flank];
    seeWedge(mesh_.origin(isFirst ? FreeMesh::next(side) : FreeMesh::previous(side)), viewer);
    for (;;) {
      goals.forEachIn(FreeMesh::triangleOf(side), [&](Id goal) {
        const Point p = goals.places[goal];
        if (p != eye && isTaut(behind, eye, flank, p)) seeGoal(goals, goal, viewer);
      });
      const Id opposite = FreeMesh::next(side);
      Cone cone{mesh_.from(opposite), mesh_.to(opposite), mesh_.across(opposite)};
      Point& outer = isFirst ? cone.left : cone.right;
      if (!isTaut(behind, eye, flank, outer)) {
        outer = behind;
        (isFirst ? cone.isLeftBehind : cone.isRightBehind) = true;
        add(cone);
        return followAll(eye, goals, viewer);
      }
      seeWedge(mesh_.origin(isFirst ? FreeMesh::previous(side) : opposite), viewer);
      add(cone);
      side = isFirst ? mesh_.across(FreeMesh::previous(side)) : FreeMesh::next(mesh_.across(side));
    }
  }

  /// Through the whole flank.
  template <class Viewer>
  void lookAlong(Id corner, Flank flank, const Goals& goals, Viewer& viewer) {
    lookPast(corner, flank, mesh_.corner(corner).wallEnds[1 - flank], goals, viewer);
  }

  /// Goes on with a cone that was deferred.
  template <class Viewer>
  void resume(Point eye, const Cone& cone, const Goals& goals, Viewer& viewer) {
    follow(eye, cone, goals, viewer);
    followAll(eye, goals, viewer);
  }

 private:
  void add(const Cone& cone) {
    if (cone.side != kNone) cones_.push_back(cone);
  }

  template <class Viewer>
  void seeWedge(Id wedge, Viewer& viewer) const {
    if (wedge < mesh_.cornerCount()) viewer.see(wedge, mesh_.point(wedge));
  }

  template <class Viewer>
  void seeGoal(const Goals& goals, Id goal, Viewer& viewer) const {
    viewer.see(mesh_.cornerCount() + goal, goals.places[goal]);
  }

  template <class Viewer>
  void followAll(Point eye, const Goals& goals, Viewer& viewer) {
    while (!cones_.empty()) {
      const Cone cone = cones_.back();
      cones_.pop_back();
      if (!viewer.defers(cone)) follow(eye, cone, goals, viewer);
    }
  }

  /// Leaves the left branch of each fork in cones_.
  template <class Viewer>
  void follow(Point eye, Cone cone, const Goals& goals, Viewer& viewer) {
    do {
      poller_.tick();
      goals.forEachIn(FreeMesh::triangleOf(cone.side), [&](Id goal) {
        const Point p = goals.places[goal];
        if (cone.isPastRight(eye, p) && cone.isPastLeft(eye, p)) seeGoal(goals, goal, viewer);
      });
      const Id leftSide = FreeMesh::previous(cone.side);
      const Point apex = mesh_.from(leftSide);
      ++cone.depth;
      if (!cone.isPastRight(eye, apex)) {
        cone.side = mesh_.across(leftSide);
        continue;
      }
      if (cone.isPastLeft(eye, apex)) {
        seeWedge(mesh_.origin(leftSide), viewer);
        add({apex, cone.left, mesh_.across(leftSide), false, cone.isLeftBehind, cone.depth});
        cone.left = apex;
        cone.isLeftBehind = false;
      }
      cone.side = mesh_.across(FreeMesh::next(cone.side));
    } while (cone.side != kNone && !viewer.defers(cone));
  }

  const FreeMesh& mesh_;
  CancelPoller poller_;
  std::vector<Cone> cones_;
};

}  // namespace convex_cover::detail::routing
