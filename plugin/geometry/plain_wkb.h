#pragma once

#include <string_view>

namespace convex_cover {

/// Whether the bytes are one point, line or polygon, or a set of one of those, in ISO WKB and this
/// machine's byte order. GDAL would export such a geometry unchanged.
bool isPlainWkb(std::string_view bytes);

}  // namespace convex_cover
