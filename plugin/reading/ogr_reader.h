#pragma once

#include <ogrsf_frmts.h>

#include "reading/input.h"

namespace convex_cover {

/// Reads a layer straight through OGR, which takes a fifth of the time of a Processing source.
class OgrReader {
 public:
  /// Null if OGR might give other values than QGIS for the wanted fields.
  static std::unique_ptr<OgrReader> open(const OgrLayer& where, const QgsFields& fields,
                                         const std::vector<int>& wanted);

  /// Failures reach the caller only through GDAL's error handler.
  void read(const RecordHandler& handle);

  /// QGIS reads an empty point as (0, 0). This takes any such points out of its feature.
  void restoreEmptyPoints(QgsFeature& feature);

 private:
  static constexpr int kFeatureId = -1;

  QVariant valueOf(OGRFeature& feature, int column) const;

  GDALDatasetUniquePtr dataset_;
  OGRLayer* layer_ = nullptr;
  std::vector<int> columns_;
};

}  // namespace convex_cover
