#pragma once

#include "tools/crs/map_scale.h"

namespace convex_cover {

/// A map's distances count as those on the ground up to this error.
inline constexpr double kTrueScale = 0.01;

struct FittingCrs {
  Crs crs;
  double error = HUGE_VAL;
};

/// The UTM or polar zone that is true over the region; failing that, the best of a few conformal
/// projections centred on it. There must be a place. The result is on the region's own datum, as
/// PROJ would shift each point by whichever operation suits it, and so tear neighbours apart.
FittingCrs findFittingCrs(const Region& region, const Projections& projections);

}  // namespace convex_cover
