#pragma once

#include "data/table.h"

namespace convex_cover {

/// The half-planes of each row of a table of convex sets, under the ID in its first field.
/// `rowCount` is their number in all.
Table halfPlaneTable(const Table& convexSets, std::size_t rowCount);

}  // namespace convex_cover
