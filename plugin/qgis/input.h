#pragma once

#include "data/source.h"
#include "ogr/place.h"
#include "ogr/reading/layer_address.h"
#include "qgis/compat.h"

namespace convex_cover {

/// What a source parameter means. Make it on the main thread; open it on any.
class LayerInput {
 public:
  /// Nothing if an optional parameter was left out.
  static std::optional<LayerInput> of(const QgsProcessingParameterDefinition& parameter,
                                      const QVariantMap& values, QgsProcessingContext& context);

  const std::string& parameter() const { return parameter_; }

  /// Through the one reader of files, wherever that gives the features that QGIS shows.
  std::shared_ptr<Source> open(ReadingHints hints, Progress& progress);

  /// All that it is read from. It is whole after open().
  const Places& storage() const { return storage_; }

 private:
  void readAsFile(const QgsVectorLayer& layer, const QgsProcessingFeatureSourceDefinition& request);

  std::string parameter_;
  std::optional<LayerAddress> file_;
  std::optional<Crs> chosenCrs_;
  std::string encoding_;
  std::shared_ptr<Source> layer_;
  Places storage_;
};

/// Of the layer, and of those that it is joined to or made from.
Places storageOf(const QgsVectorLayer& layer);

}  // namespace convex_cover
