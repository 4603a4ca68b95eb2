#include "reading/input.h"

#include <qgsdatasourceuri.h>
#include <qgsproviderregistry.h>
#include <qgsvectordataprovider.h>

#include "gdal_errors.h"
#include "messages.h"
#include "reading/ogr_reader.h"

namespace convex_cover {

std::optional<Input> Input::open(const QgsProcessingParameterDefinition* parameter,
                                 const QVariantMap& values, QgsProcessingContext& context) {
  Input input;
  input.parameter_ = parameter->name();
  QVariant value = values.value(input.parameter_);
  input.source_.reset(QgsProcessingParameters::parameterAsSource(parameter, values, context));
  if (!input.source_) {
    const bool leftOut = compat::isNull(value) || value == QVariant(QString());
    if (leftOut && parameter->flags().testFlag(compat::kOptional)) return std::nullopt;
    fail(tr("Could not open %1. Check that the layer exists, is whole, and is a vector layer.")
             .arg(input.parameter_));
  }
  input.fields_ = input.source_->fields();
  input.crs_ = input.source_->sourceCrs();
  input.geometryType_ = input.source_->wkbType();
  input.featureCount_ = input.source_->featureCount();
  if (input.geometryType_ == compat::WkbType::NoGeometry) {
    fail(tr("%1 is a table with no geometry. Choose a layer that has one; in a CSV file, name the "
            "column WKT.")
             .arg(input.parameter_));
  }

  bool takesAll = true;
  if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>()) {
    const auto definition = value.value<QgsProcessingFeatureSourceDefinition>();
    takesAll = compat::takesAllFeatures(definition);
    value = QVariant::fromValue(definition.source);
  }
  if (const auto* layer =
          QgsProcessingParameters::parameterAsVectorLayer(parameter, value, context)) {
    input.inspect(*layer, takesAll);
  }
  return input;
}

void Input::inspect(const QgsVectorLayer& layer, bool takesAllFeatures) {
  provider_ = layer.providerType();
  place_ = Place::ofLayer(layer);
  const QgsVectorDataProvider& data = *layer.dataProvider();
  const QString driver = data.storageType();
  // These end a failed read as if it were complete, but know how many features there are.
  countIsExact_ =
      driver == "FlatGeobuf" ||
      (provider_ == "postgres" && !QgsDataSourceUri(layer.source()).useEstimatedMetadata());
  if (provider_ != "ogr") return;
  if (driver == "CSV") wktField_ = fields_.lookupField("WKT");

  QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(provider_, layer.source());
  const OgrLayer ogr{parts.take("path").toString(), parts.take("layerName").toString(),
                     parts.take("layerId").toInt(), driver,
                     driver != "ESRI Shapefile" && data.encoding() == "UTF-8"};
  if (!layer.source().contains("|layer") && data.subLayerCount() > 1) {
    otherLayersNote_ = tr("%1 holds several layers, and only its first is read. To choose another, "
                          "add |layername=NAME to the path.")
                           .arg(ogr.path);
  }
  const bool plainUri = std::all_of(parts.begin(), parts.end(), [](const QVariant& part) {
    return part.toStringList().join(QString()).isEmpty();
  });
  // QGIS opens other formats with options of its own.
  const QStringList plainDrivers{"GPKG", "ESRI Shapefile", "FlatGeobuf", "GeoJSON", "OpenFileGDB"};
  if (takesAllFeatures && plainUri && plainDrivers.contains(driver) && !layer.isEditable() &&
      layer.subsetString().isEmpty()) {
    direct_ = ogr;
  }
}

int Input::fieldIndex(const QString& name) const {
  const int index = fields_.lookupField(name);
  if (index < 0) {
    fail(tr("%1 has no field “%2”. Choose one of: %3.")
             .arg(parameter_, name, fields_.names().join(", ")));
  }
  return index;
}

void Input::read(const std::vector<int>& fields, bool wholeFeatures, Progress& progress,
                 const RecordHandler& handle) const {
  if (!otherLayersNote_.isEmpty()) progress.warn(otherLayersNote_);
  std::unique_ptr<OgrReader> ogr;
  if (direct_ && !wholeFeatures) ogr = OgrReader::open(*direct_, fields_, fields);

  GdalErrors errors;
  qint64 count = 0;
  const RecordHandler checked = [&](const Record& record) {
    if (errors.any()) failReading(errors.first());
    progress.tick(++count, featureCount_);
    handle(record);
  };
  if (ogr) {
    ogr->read(checked);
  } else {
    readThroughQgis(fields, wholeFeatures, checked);
  }
  if (errors.any()) failReading(errors.first());
  if (countIsExact_ && count < featureCount_) {
    failReading(tr("it ended after %1 of its %2 features").arg(count).arg(featureCount_));
  }
}

void Input::readThroughQgis(const std::vector<int>& fields, bool wholeFeatures,
                            const RecordHandler& handle) const {
  QgsFeatureRequest request;
  if (!wholeFeatures) {
    QgsAttributeList wanted(fields.begin(), fields.end());
    if (wktField_ >= 0) wanted.append(wktField_);
    request.setSubsetOfAttributes(wanted);
  }
  QgsFeatureIterator features = source_->getFeatures(request, compat::kSkipValidityChecks);
  Record record;
  record.values.resize(fields.size());
  for (QgsFeature feature; features.nextFeature(feature);) {
    if (wktField_ >= 0 && !feature.hasGeometry() &&
        !feature.attribute(wktField_).toString().trimmed().isEmpty()) {
      failReading(
          tr("feature %1 has text in its WKT column that is no geometry").arg(feature.id()));
    }
    const QByteArray wkb = feature.geometry().asWkb();
    record.featureId = feature.id();
    record.wkb = {reinterpret_cast<const unsigned char*>(wkb.constData()),
                  static_cast<std::size_t>(wkb.size())};
    for (std::size_t i = 0; i < fields.size(); ++i) record.values[i] = feature.attribute(fields[i]);
    record.feature = wholeFeatures ? &feature : nullptr;
    handle(record);
  }
}

void Input::failReading(const QString& cause) const {
  fail(tr("Could not read all of %1: %2. The source is damaged, cut short or has changed. Restore "
          "or export it again, reload the layer, and run again.")
           .arg(parameter_, cause));
}

}  // namespace convex_cover
