#pragma once

#include "tools/run.h"

namespace convex_cover {

Results computeSimplified(Run& run);

}  // namespace convex_cover
