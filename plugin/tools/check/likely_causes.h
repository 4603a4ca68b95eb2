#pragma once

#include <convex_cover/check.h>

#include "tools/run.h"

namespace convex_cover {

/// Warns, and returns true, if the layer must be transformed to be checked in that CRS.
bool warnIfMoved(const Source& claimed, const Crs& crs, Run& run);

/// Warns of each likely cause of the faults, with its remedy. There may be none.
/// `wereMoved` says that some of the covers were transformed.
void warnOfCauses(const Faults& faults, const Shapes& claimed, bool wereMoved, Run& run);
void warnOfCauses(const Breaches& breaches, bool wereMoved, Run& run);

}  // namespace convex_cover
