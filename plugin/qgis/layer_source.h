#pragma once

#include "layers/source.h"
#include "ogr/reading/layer_address.h"
#include "qgis/compat.h"

namespace convex_cover {

/// A layer that only QGIS can read: in memory, in a database, or with unsaved edits.
class LayerSource : public Source {
 public:
  /// `layer` is what `features` come from, and may be null.
  LayerSource(const std::string& parameterName,
              std::unique_ptr<QgsProcessingFeatureSource> features, const QgsVectorLayer* layer);

  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) override;

 private:
  /// QGIS reads a file's empty points as points at the origin.
  void restoreEmptyPoints(const QgsFeature& feature, std::string& wkb);
  void warnOfLostLetters(const Record& record, Progress& progress);

  std::unique_ptr<QgsProcessingFeatureSource> features_;
  std::int64_t featureCount_;
  bool countIsExact_ = false;
  int wktField_ = -1;
  std::optional<LayerAddress> file_;
  Dataset original_;
  bool hasLostLetters_ = false;
};

}  // namespace convex_cover
