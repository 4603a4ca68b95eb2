#pragma once

#include "data/table.h"
#include "ogr/writing/destination.h"

namespace convex_cover {

/// FlatGeobuf sorts its rows along a Hilbert curve, and takes half the time if they come in that
/// order. For any other destination the table stays as it is.
Table inIndexOrder(const Table& table, const Destination& destination);

}  // namespace convex_cover
