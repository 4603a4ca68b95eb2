#pragma once

#include <convex_cover/geometries.h>

#include <optional>

#include "tools/crs/workspace.h"

namespace convex_cover {

/// Polygons to stay inside. They may pass an arc or a bent edge, so only what they hold outside the
/// bands, and at the margin from their edge, is truly inside.
struct Boundary {
  Geometries polygons;
  Geometries arcBands;
  double margin = 0;
};

/// BOUNDARY in the CRS of the workspace, in a short phase of its own. Nothing if it was left out.
/// Fails unless it holds polygons alone.
std::optional<Boundary> readBoundary(const Workspace& workspace, Run& run);

}  // namespace convex_cover
