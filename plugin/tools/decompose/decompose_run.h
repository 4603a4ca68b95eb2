#pragma once

#include "tools/run.h"

namespace convex_cover {

Results computePieces(Run& run);

}  // namespace convex_cover
