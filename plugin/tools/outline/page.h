#pragma once

#include <convex_cover/outline.h>

#include "tools/run.h"

namespace convex_cover {

/// The coordinates as they will be written: in the output's CRS, and with as many decimals as the
/// user, the format and a fence file allow. The core works on its grid, so no later step rounds.
class Page {
 public:
  /// `work` is the CRS of the layers, and `extent` has points that span them.
  Page(const Crs& work, std::span<const Point> extent, const Run& run);

  const Crs& crs() const { return crs_; }

  /// None if the coordinates are written as they are.
  const std::optional<OutlineGrid>& grid() const { return grid_; }
  int decimals() const { return decimals_; }

  /// These take what the core gives.
  Point written(Point corner) const { return {corner.x / stepsInUnit_, corner.y / stepsInUnit_}; }
  std::string describe(Point place) const;
  double areaInWorkUnits(const Outline& outline) const;

 private:
  Crs crs_;
  Transform back_;  ///< Empty if the CRS is that of the work.
  std::optional<OutlineGrid> grid_;
  int decimals_ = 0;
  double stepsInUnit_ = 1;
};

}  // namespace convex_cover
