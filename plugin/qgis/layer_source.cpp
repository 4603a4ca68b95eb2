#include "qgis/layer_source.h"

#include <qgsdatasourceuri.h>
#include <qgsvectordataprovider.h>

#include <algorithm>

#include "layers/geometry_columns.h"
#include "layers/message.h"
#include "layers/wkb_reader.h"
#include "ogr/fields.h"
#include "qgis/conversions.h"

namespace convex_cover {
namespace {

/// Without the old mark of a third dimension.
compat::WkbType isoTypeOf(compat::WkbType type) {
  return QgsWkbTypes::zmType(QgsWkbTypes::flatType(type), QgsWkbTypes::hasZ(type),
                             QgsWkbTypes::hasM(type));
}

std::string isoWkbOf(const QgsGeometry& geometry) {
  std::string wkb = geometry.asWkb().toStdString();
  OGRGeometryH copy = nullptr;
  if (isoTypeOf(geometry.wkbType()) != geometry.wkbType() &&
      OGR_G_CreateFromWkbEx(wkb.data(), nullptr, &copy, wkb.size()) == OGRERR_NONE) {
    exportWkb(copy, wkb);
    OGR_G_DestroyGeometry(copy);
  }
  return wkb;
}

bool hasPointAtOrigin(const QgsGeometry& geometry) {
  if (QgsWkbTypes::singleType(QgsWkbTypes::flatType(geometry.wkbType())) !=
      compat::WkbType::Point) {
    return false;
  }
  for (auto vertex = geometry.vertices_begin(); vertex != geometry.vertices_end(); ++vertex) {
    if ((*vertex).x() == 0 && (*vertex).y() == 0) return true;
  }
  return false;
}

}  // namespace

LayerSource::LayerSource(const std::string& parameterName,
                         std::unique_ptr<QgsProcessingFeatureSource> features,
                         const QgsVectorLayer* layer)
    : features_(std::move(features)), featureCount_(features_->featureCount()) {
  parameter = parameterName;
  for (const QgsField& field : features_->fields()) fields.push_back(toField(field));
  crs = toCrs(features_->sourceCrs());
  geometryType = static_cast<GeometryType>(isoTypeOf(features_->wkbType()));
  if (layer == nullptr) return;
  const QString provider = layer->providerType();
  const QString driver = layer->dataProvider()->storageType();
  isTemporary = provider == "memory";
  // These end a failed read as if it were complete, but know how many features there are.
  countIsExact_ =
      driver == "FlatGeobuf" ||
      (provider == "postgres" && !QgsDataSourceUri(layer->source()).useEstimatedMetadata());
  if (provider == "ogr") file_ = LayerAddress::parse(layer->source().toStdString());
  if (driver == "CSV") wktField_ = findField(fields, "WKT");
  // QGIS takes a file for a table when it finds no geometry to judge it by.
  if (geometryType == kNoGeometry && (wktField_ >= 0 || driver.startsWith("GeoJSON"))) {
    geometryType = kMixedGeometry;
  }
}

void LayerSource::read(const std::vector<int>& wantedFields, Progress& progress,
                       const RecordHandler& handle) {
  QgsFeatureRequest request;
  // A file's other fields are left out by name, which can hit the wrong one.
  if (!file_)
    request.setSubsetOfAttributes(QgsAttributeList(wantedFields.begin(), wantedFields.end()));
  const GdalErrors errors;
  QgsFeatureIterator features = features_->getFeatures(request, compat::kSkipValidityChecks);
  Record record;
  record.values.resize(wantedFields.size());
  std::int64_t count = 0;
  for (QgsFeature feature; features.nextFeature(feature) && !errors.any();) {
    progress.tick(++count, featureCount_);
    if (wktField_ >= 0 && !feature.hasGeometry()) {
      requireNoGeometry(feature.attribute(wktField_).toString().toStdString(), *this, feature.id());
    }
    std::string wkb = isoWkbOf(feature.geometry());
    if (file_ && hasPointAtOrigin(feature.geometry())) restoreEmptyPoints(feature, wkb);
    record.featureId = feature.id();
    record.wkb = unsignedBytes(wkb);
    for (std::size_t i = 0; i < wantedFields.size(); ++i) {
      record.values[i] = fromQt(feature.attribute(wantedFields[i]), fields[wantedFields[i]].type);
    }
    warnOfLostLetters(record, progress);
    handle(record);
  }
  original_.reset();
  if (errors.any()) failReading(parameter, errors.first());
  if (countIsExact_ && count < featureCount_) {
    failReading(parameter, say("it ended after {} of its {} features", count, featureCount_));
  }
}

void LayerSource::restoreEmptyPoints(const QgsFeature& feature, std::string& wkb) {
  if (!file_ || feature.id() < 0) return;
  const GdalErrors ignored;
  if (!original_) original_ = openDataset(file_->dataset, GDAL_OF_VECTOR, file_->openOptions);
  OGRLayerH layer = !original_ ? nullptr
                    : file_->layer.empty()
                        ? GDALDatasetGetLayer(original_.get(), std::max(0, file_->layerIndex))
                        : GDALDatasetGetLayerByName(original_.get(), file_->layer.c_str());
  const OgrFeature stored(layer != nullptr ? OGR_L_GetFeature(layer, feature.id()) : nullptr);
  OGRGeometryH geometry = stored ? OGR_F_GetGeometryRef(stored.get()) : nullptr;
  if (geometry == nullptr) return;
  QgsGeometry points = feature.geometry();
  for (int i = OGR_G_GetGeometryCount(geometry); i-- > 0;) {
    if (OGR_G_IsEmpty(OGR_G_GetGeometryRef(geometry, i)) != 0) points.deletePart(i);
  }
  wkb = OGR_G_IsEmpty(geometry) != 0 ? "" : isoWkbOf(points);
}

void LayerSource::warnOfLostLetters(const Record& record, Progress& progress) {
  const auto isUndecoded = [](const Value& value) {
    const auto* text = std::get_if<std::string>(&value);
    return text != nullptr && text->find("\uFFFD") != text->npos;
  };
  if (hasLostLetters_ || std::ranges::none_of(record.values, isUndecoded)) return;
  hasLostLetters_ = true;
  progress.warn(
      say("Feature {} of {}, and perhaps others, has text that is not in the layer's "
          "encoding, so letters are lost. Set the encoding in the layer's properties; "
          "{ENCODING} applies only to a file with no unsaved edits.",
          record.featureId, named(parameter)));
}

}  // namespace convex_cover
