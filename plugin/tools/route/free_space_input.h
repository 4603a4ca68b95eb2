#pragma once

#include <convex_cover/route.h>

#include "tools/crs/workspace.h"

// The obstacles, their margins and the boundary, for the tools that work in the space between.
namespace convex_cover {

/// INPUT and BOUNDARY, then `own`, then the margins, UNITS, CRS and those that say how to read, and
/// then `outputs`.
std::vector<Parameter> withFreeSpaceParameters(const std::vector<Parameter>& own,
                                               const std::vector<Parameter>& outputs);

/// In the CRS of the workspace. What it leaves free is truly free: an arc or a bent edge of the
/// boundary is drawn on its inner side.
class FreeSpaceInput {
 public:
  /// `distances` names the tool's distances other than MARGIN. It takes the bar to 25% at most.
  FreeSpaceInput(Run& run, std::vector<std::string> distances);

  /// Takes that much more from the free space on every side, in the units of the CRS.
  void keepOff(double clearance);

  /// They refer to this object.
  RouterOptions options() const;

  const Workspace workspace;
  Geometries obstacles;
  std::optional<Geometries> boundary;

 private:
  void readObstacles(Run& run);

  std::vector<double> margins_;
  double boundaryMargin_ = 0;
  int segments_;
};

}  // namespace convex_cover
