#pragma once

#include "ogr/gdal_api.h"

namespace convex_cover {

/// Reads a DXF layer so that each geometry's hull holds its true arcs. GDAL gives an arc as chords,
/// which lie inside it. Reading the file twice, in chords of two sizes, tells which vertices lie on
/// arcs; those are moved outwards.
class DrawnArcs {
 public:
  /// GDAL draws the arcs of blocks as it opens a file, so open it while this lives.
  static ScopedOption fineChords() { return {"OGR_ARC_STEPSIZE", "0.5"}; }

  /// The layer is at its start.
  DrawnArcs(OGRLayerH layer, const std::string& path);

  /// The same layer, opened again, which needs the same filter. Null if it cannot be opened.
  OGRLayerH twin() const { return twin_; }

  /// The next feature of the model, and its geometry in `wkb`. Null at the end.
  OgrFeature next(std::string& wkb);

  /// Warns of splines, and of what lies on the sheets for printing.
  void report(const std::string& parameter, Progress& progress) const;

 private:
  OGRLayerH layer_;
  Dataset again_;
  OGRLayerH twin_ = nullptr;
  std::size_t splineCount_ = 0;
  std::size_t paperCount_ = 0;
};

}  // namespace convex_cover
