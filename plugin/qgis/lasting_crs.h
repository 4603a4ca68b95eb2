#pragma once

#include "qgis/compat.h"

namespace convex_cover {

/// From a code, or from WKT after "WKT:". QGIS keeps one copy of each CRS, whose definition dies
/// with the thread that first made it, and Processing's threads expire after half a minute. This
/// makes it on a thread that never ends. The main thread would not do: it may be waiting for us.
QgsCoordinateReferenceSystem lastingCrs(const QString& definition);

}  // namespace convex_cover
