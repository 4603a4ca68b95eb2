#pragma once

#include <convex_cover/decompose.h>

#include "tools/cover/cover_tables.h"

namespace convex_cover {

/// OUTPUT, LINKS and HALF_PLANES.
Tables pieceTables(const Decomposition& decomposition, CoverTables::Origins origins);

}  // namespace convex_cover
