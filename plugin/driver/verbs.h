#pragma once

namespace convex_cover {

/// Adds each tool to GDAL's own command, as `gdal vector convex-NAME`. Before GDAL 3.12, which has
/// no way to do that, it does nothing.
void declareVerbs();

}  // namespace convex_cover
