#pragma once

#include <convex_cover/cover.h>

#include "tools/run.h"

namespace convex_cover {

Results computeCovers(Run& run);

}  // namespace convex_cover
