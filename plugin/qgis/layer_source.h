#pragma once

#include "ogr/reading/shown_layer.h"
#include "qgis/compat.h"

namespace convex_cover {

/// A layer that only QGIS can read: in memory, in a database, or with unsaved edits.
class LayerSource : public ShownLayer {
 public:
  /// `layer` is what `features` come from, and may be null.
  LayerSource(const std::string& parameterName,
              std::unique_ptr<QgsProcessingFeatureSource> features, const QgsVectorLayer* layer);

 private:
  void readShown(const std::vector<int>& wantedFields, const FeatureHandler& handle) override;

  std::unique_ptr<QgsProcessingFeatureSource> features_;
  bool isFile_;
};

}  // namespace convex_cover
