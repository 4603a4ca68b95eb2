#pragma once

#include <string>

#include "support/progress.h"

namespace convex_cover {

/// Copies a file of drone zones after ED-318 or ED-269 as plain GeoJSON, with a polygon round each
/// circle. It holds the file in memory. Fails for a circle that cannot be drawn.
void copyAsGeoJson(const std::string& path, const std::string& copy, const std::string& parameter,
                   Progress& progress);

}  // namespace convex_cover
