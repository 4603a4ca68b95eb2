#include "qgis/layer_source.h"

#include <qgsdatasourceuri.h>
#include <qgsvectordataprovider.h>

#include "qgis/conversions.h"

namespace convex_cover {

LayerSource::LayerSource(const std::string& parameterName,
                         std::unique_ptr<QgsProcessingFeatureSource> features,
                         const QgsVectorLayer* layer)
    : features_(std::move(features)), isFile_(layer != nullptr && layer->providerType() == "ogr") {
  parameter = parameterName;
  for (const QgsField& field : features_->fields()) fields.push_back(toField(field));
  crs = toCrs(features_->sourceCrs());
  geometryType = static_cast<GeometryType>(features_->wkbType());
  if (layer == nullptr) {
    setOrigin({{}, {}, {}, features_->featureCount(), false});
    return;
  }
  setOrigin({layer->providerType().toStdString(),
             layer->dataProvider()->storageType().toStdString(), layer->source().toStdString(),
             features_->featureCount(),
             layer->providerType() == "postgres" &&
                 QgsDataSourceUri(layer->source()).useEstimatedMetadata()});
}

void LayerSource::readShown(const std::vector<int>& wantedFields, const FeatureHandler& handle) {
  QgsFeatureRequest request;
  // A file's other fields are left out by name, which can hit the wrong one.
  if (!isFile_)
    request.setSubsetOfAttributes(QgsAttributeList(wantedFields.begin(), wantedFields.end()));
  const GdalErrors errors;
  QgsFeatureIterator features = features_->getFeatures(request, compat::kSkipValidityChecks);
  Feature shown;
  for (QgsFeature feature; features.nextFeature(feature) && !errors.any();) {
    shown.id = feature.id();
    shown.wkb = feature.geometry().asWkb().toStdString();
    shown.values.resize(wantedFields.size());
    for (std::size_t i = 0; i < wantedFields.size(); ++i) {
      shown.values[i] = fromQt(feature.attribute(wantedFields[i]), fields[wantedFields[i]].type);
    }
    handle(shown);
  }
  if (errors.any()) failReading(parameter, errors.first());
}

}  // namespace convex_cover
