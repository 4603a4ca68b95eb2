#pragma once

#include "tools/crs/map_scale.h"

namespace convex_cover {

/// A map's distances count as those on the ground up to this error.
inline constexpr double kTrueScale = 0.01;

struct FittingCrs {
  Crs crs;
  double error = HUGE_VAL;
};

/// The UTM or polar zone that is true over the places, which are in `from`; failing that, the best
/// of a few conformal projections centred on them. There must be a place.
FittingCrs findFittingCrs(std::span<const Point> places, const Crs& from,
                          const Projections& projections);

}  // namespace convex_cover
