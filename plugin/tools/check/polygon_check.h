#pragma once

#include "tools/run.h"

namespace convex_cover {

/// The check for any polygons: that they hold the input, do not overlap, and keep their limits.
Results checkThatPolygonsHold(Run& run);

}  // namespace convex_cover
