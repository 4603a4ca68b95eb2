#pragma once

#include "tools/run.h"

namespace convex_cover {

/// Reads the shapes and the claimed covers, and gives the table of faults.
Results computeFaults(Run& run);

}  // namespace convex_cover
