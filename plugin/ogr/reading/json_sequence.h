#pragma once

#include <cstdint>
#include <string>

#include "support/progress.h"

namespace convex_cover {

/// Counts the records of a GeoJSONSeq file. Fails if one is cut short, which GDAL may pass over.
std::int64_t countJsonRecords(const std::string& path, const std::string& parameter,
                              Progress& progress);

}  // namespace convex_cover
