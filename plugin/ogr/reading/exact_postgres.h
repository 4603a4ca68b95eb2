#pragma once

#include "ogr/gdal_api.h"

namespace convex_cover {

/// A query that gives the layer's rows, and its key, with those columns as text that GDAL would
/// round: long numerics and microseconds. Empty if there are none. Fails if the geometries have
/// different SRIDs, which GDAL would take for one.
std::string exactPostgresQuery(GDALDatasetH dataset, OGRLayerH layer, int geometryColumn,
                               const std::string& where, const std::string& parameter);

}  // namespace convex_cover
