#pragma once

#include "data/table.h"
#include "ogr/writing/destination.h"

namespace convex_cover {

Handover handoverOf(const Format& format, const Crs& crs);

/// The table with its geometry as the format can hold it: as a column of WKT in CSV, and in WGS 84
/// where the format could not name its CRS.
Table fitGeometryToFormat(Table table, const Destination& destination, Progress& progress);

/// Says that covers read from the destination are not those that were computed.
void warnOfRounding(const Destination& destination, Progress& progress);

}  // namespace convex_cover
