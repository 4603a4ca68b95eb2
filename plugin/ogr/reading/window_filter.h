#pragma once

#include "data/source.h"

namespace convex_cover {

/// Whether the geometry, in WKB, has a point in the window or on its border. One that cannot be
/// judged counts as having one.
bool meetsWindow(std::span<const unsigned char> wkb, const Window& window, bool fillsClosedLines);

}  // namespace convex_cover
