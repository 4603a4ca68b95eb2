#pragma once

#include "tools/run.h"

namespace convex_cover {

Results computeOutlines(Run& run);
Results computeFence(Run& run);

}  // namespace convex_cover
