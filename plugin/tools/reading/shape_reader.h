#pragma once

#include <convex_cover/shapes.h>

#include "geometry/wkb_reader.h"
#include "tools/crs/reprojection.h"

namespace convex_cover {

using FeatureHandler = std::function<void(const Record&, Parts&)>;

struct ShapeRequest {
  std::vector<int> fields = {};
  bool keepsPartsTogether = false;
  Crs crs = {};               ///< To work in; none means the source's own.
  bool withArcBands = false;  ///< See Parts.

  /// Sees each feature with its parts, of which there may be none, in the working CRS.
  FeatureHandler onFeature = {};

  /// May change the parts, while they are in the source's CRS.
  FeatureHandler beforeMoving = {};
};

struct LayerShapes {
  Shapes shapes;
  std::vector<std::uint32_t> featureOf;  ///< For each shape, how many features came before its own.
  std::size_t featureCount = 0;
};

/// Gives each feature with its parts, in the source's own CRS. Fails for a bad geometry.
void readParts(Source& source, const std::vector<int>& fields, Progress& progress,
               const FeatureHandler& handle, bool withArcBands = false);

/// The one way from a layer to shapes. It keeps only hull corners, and logs what it skips.
LayerShapes readShapes(Source& source, const ShapeRequest& request, Run& run);

}  // namespace convex_cover
