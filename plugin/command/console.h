#pragma once

#include "ogr/gdal_api.h"

namespace convex_cover {

/// Makes the standard streams carry plain bytes of UTF-8, and returns the words that follow the
/// program's name, in UTF-8 too. Only Windows needs any work for that.
Strings startConsole(int count, char** words);

}  // namespace convex_cover
