#pragma once

#include <convex_cover/shapes.h>
#include <qgscoordinatetransform.h>

#include "geometry/wkb_reader.h"
#include "reading/input.h"

namespace convex_cover {

struct ShapeRequest {
  std::vector<int> fields = {};
  bool wholeFeatures = false;
  bool keepsPartsTogether = false;

  /// The CRS to work in; an invalid one means the input's own.
  QgsCoordinateReferenceSystem crs = {};
  QgsCoordinateTransformContext transformContext = {};

  /// Sees each feature with its parts, of which there may be none, in the working CRS.
  std::function<void(const Record&, const Parts&)> onFeature = {};
};

struct LayerShapes {
  Shapes shapes;
  std::vector<std::uint32_t> featureOf;  ///< For each shape, how many features came before its own.
  std::size_t featureCount = 0;
};

/// From the input's CRS to the request's. Fails if that cannot be done.
std::optional<QgsCoordinateTransform> transformFor(const Input& input, const ShapeRequest& request);

/// The one way from a layer to shapes. It keeps only hull corners, and logs what it skips.
LayerShapes readShapes(const Input& input, const ShapeRequest& request, Progress& progress);

}  // namespace convex_cover
