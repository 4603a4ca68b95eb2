#pragma once

#include "tools/run.h"

namespace convex_cover {

/// For route and for distances, which differ in whether OUTPUT has lines.
Results computeRoutes(Run& run);

}  // namespace convex_cover
