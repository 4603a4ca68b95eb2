#pragma once

#include <vector>

#include "outline/chart.h"
#include "outline/draft.h"

namespace convex_cover::detail::outlining {

/// What the outlines must meet, in the plane of the chart.
struct Rules {
  const Chart& chart;
  Walls held;

  /// Rings round what to keep clear, paths to keep clear, and the rings at the tolerance. An edge
  /// that meets one from the start stays as it is.
  Walls clearAreas = Walls();
  Walls clearPaths = Walls();
  Walls tolerance = Walls();

  std::vector<Point> ownSharpCorners = {};  ///< Those that the shapes have themselves. Rising.

  double gap = 0;
  bool allowHoles = false;
  bool hasFrame = false;  ///< Then one hole is the inclusion zone.

  bool hasBarriers() const { return clearAreas.size() + clearPaths.size() + tolerance.size() > 0; }

  /// The least angle, in radians on the chart, at a corner that the search makes.
  double leastAngle() const;
};

/// Decides whether an edit leaves valid outlines that meet the rules. The safety of the result
/// rests on this alone, whatever the moves propose: see "Outlines" in docs/algorithm.md.
class Referee {
 public:
  Referee(Draft& draft, const Rules& rules);

  /// Keeps the edit, with the removal of any ring that it has swallowed, or else undoes it.
  bool settle();

  /// The corners whose edges the last edit made.
  std::span<const Id> newEdges() const { return added_; }

  /// A last resort, where the barriers leave no other way.
  void allowNeedles() { allowsNeedles_ = true; }

  bool isSharp(Point before, Point corner, Point after) const {
    return !allowsNeedles_ && !(sharpness(before, corner, after) < sharpest_);
  }

  /// Whether the edit has made this corner sharp, or a sharp one sharper.
  bool isSharpened(Id id) const;

 private:
  bool allows();
  bool hasSoundCorners() const;
  void findNeighbours();
  bool hasCrossing() const;
  bool swallowRings();
  bool hasSoundNewRings() const;
  bool holdsShapes() const;
  bool avoids(const Walls& barrier) const;
  bool keepsGap();
  bool hasThinBridge() const;
  bool isThinBetween(Id first, Id second, double reach) const;
  bool isFarFromShapes(const Edge& chord) const;
  double bridgeReach(Id id) const;

  Draft& draft_;
  const Rules& rules_;
  double sharpest_;
  bool allowsNeedles_ = false;

  std::vector<Id> added_;
  std::vector<Id> nearby_;   ///< The old edges round them.
  std::vector<Edge> cycle_;  ///< The new edges, and the removed ones reversed.
  Box box_{};                ///< Of the cycle.
};

}  // namespace convex_cover::detail::outlining
