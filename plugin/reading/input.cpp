#include "reading/input.h"

#include <qgsdatasourceuri.h>
#include <qgsproviderregistry.h>
#include <qgsvectordataprovider.h>

#include <algorithm>

#include "gdal_errors.h"
#include "messages.h"
#include "reading/csv_checks.h"
#include "reading/ogr_reader.h"

namespace convex_cover {
namespace {

bool isUndecodedText(const QVariant& value) {
  return value.userType() == QMetaType::QString &&
         value.toString().contains(QChar(QChar::ReplacementCharacter));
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

QString describe(BadGeometry::Cause cause) {
  switch (cause) {
    case BadGeometry::Cause::kNotFinite:
      return tr("has a coordinate that is not finite. Mend or delete the feature.");
    case BadGeometry::Cause::kTooDeep:
      return tr("nests collections more than %1 deep. Flatten it with Multipart to singleparts.")
          .arg(kMaxNesting);
    case BadGeometry::Cause::kNurbs:
      return tr(
          "has a NURBS curve, which is not supported. Turn it into lines with Segmentize by "
          "maximum distance.");
    default:
      return tr("has a geometry that cannot be read. Mend or delete the feature.");
  }
}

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
  // QGIS also takes a file for a table when it finds no geometry to judge it by.
  if (input.geometryType_ == compat::WkbType::NoGeometry && input.featureCount_ != 0 &&
      input.wktField_ < 0 && !(input.ogr_ && input.ogr_->driver.startsWith("GeoJSON"))) {
    fail(tr("%1 is a table with no geometry. Choose a layer that has one; in a CSV file, name the "
            "column WKT.")
             .arg(input.parameter_));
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
  ogr_ = ogr;
  isDirect_ = takesAllFeatures && plainUri && plainDrivers.contains(driver) &&
              !layer.isEditable() && layer.subsetString().isEmpty();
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
  // Only .csv, .tsv and .psv: the bytes of a compressed file say nothing of its rows.
  if (ogr_ && ogr_->driver == "CSV" && ogr_->path.endsWith("sv", Qt::CaseInsensitive)) {
    if (const QString damage = findCsvDamage(ogr_->path); !damage.isEmpty()) failReading(damage);
  }
  std::unique_ptr<OgrReader> ogr;
  if (ogr_ && isDirect_ && !wholeFeatures) ogr = OgrReader::open(*ogr_, fields_, fields);

  GdalErrors errors;
  qint64 count = 0;
  bool hasLostLetters = false;
  const RecordHandler checked = [&](const Record& record) {
    if (errors.any()) failReading(errors.first());
    constexpr std::size_t kLargeGeometry = 1 << 16;
    progress.tick(++count, featureCount_);
    if (record.wkb.size() > kLargeGeometry) progress.report(0);
    if (!hasLostLetters && std::ranges::any_of(record.values, isUndecodedText)) {
      hasLostLetters = true;
      progress.warn(tr("Feature %1 of %2, and perhaps others, has text that is not in the layer's "
                       "encoding, so letters are lost. Set the encoding in the layer's properties, "
                       "or save the file as UTF-8.")
                        .arg(QString::number(record.featureId), parameter_));
    }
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
  std::unique_ptr<OgrReader> original;
  Record record;
  record.values.resize(fields.size());
  for (QgsFeature feature; features.nextFeature(feature);) {
    if (wktField_ >= 0 && !feature.hasGeometry()) requireEmptyWkt(feature);
    if (ogr_ && hasPointAtOrigin(feature.geometry())) {
      if (!original) original = OgrReader::open(*ogr_, fields_, {});
      if (original) original->restoreEmptyPoints(feature);
    }
    const QByteArray wkb = feature.geometry().asWkb();
    record.featureId = feature.id();
    record.wkb = unsignedBytes(wkb);
    for (std::size_t i = 0; i < fields.size(); ++i) record.values[i] = feature.attribute(fields[i]);
    record.feature = wholeFeatures ? &feature : nullptr;
    handle(record);
  }
}

void Input::requireEmptyWkt(const QgsFeature& feature) const {
  const UnreadWkt kind = classifyUnreadWkt(feature.attribute(wktField_).toString());
  if (kind == UnreadWkt::kEmpty) return;
  if (kind == UnreadWkt::kNotFinite) {
    failOn(feature.id(), describe(BadGeometry::Cause::kNotFinite));
  }
  failReading(tr("feature %1 has text in its WKT column that is no geometry").arg(feature.id()));
}

void Input::failOn(qint64 featureId, const QString& fault) const {
  fail(tr("Feature %1 of %2 %3").arg(QString::number(featureId), parameter_, fault));
}

void Input::failReading(const QString& cause) const {
  fail(tr("Could not read all of %1: %2. The source is damaged, cut short or has changed. Restore "
          "or export it again, reload the layer, and run again.")
           .arg(parameter_, cause));
}

}  // namespace convex_cover
