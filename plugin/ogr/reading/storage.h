#pragma once

#include "ogr/gdal_api.h"
#include "ogr/place.h"

namespace convex_cover {

/// All that a layer of an open dataset is read from: its files, their archive, the sources of a
/// VRT, and the tables behind a view or a query. `dataset` may be null if `name` is a plain file.
Places storageOf(GDALDatasetH dataset, const std::string& name, const std::string& layer,
                 const std::string& query);

}  // namespace convex_cover
