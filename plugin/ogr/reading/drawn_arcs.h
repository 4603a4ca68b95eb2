#pragma once

#include "ogr/gdal_api.h"

namespace convex_cover {

/// Reads a DXF layer so that each geometry's hull holds its true arcs. GDAL gives an arc as chords,
/// which lie inside it. Reading the file twice, in chords of two sizes, tells which vertices lie on
/// arcs; those are moved outwards.
class DrawnArcs {
 public:
  /// `twin` is the same layer, opened again. Both are at their start.
  DrawnArcs(OGRLayerH layer, OGRLayerH twin) : layer_(layer), twin_(twin) {}

  /// The next feature, and its geometry in `wkb`. Null at the end.
  OgrFeature next(std::string& wkb);

  /// The features so far that are splines, of which GDAL gives only chords.
  std::size_t splineCount() const { return splineCount_; }

 private:
  OGRLayerH layer_;
  OGRLayerH twin_;
  std::size_t splineCount_ = 0;
};

}  // namespace convex_cover
