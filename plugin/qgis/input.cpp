#include "qgis/input.h"

#include <qgsdatasourceuri.h>
#include <qgsproject.h>
#include <qgsproviderregistry.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayerjoininfo.h>
#include <qgsvirtuallayerdefinition.h>

#include <QUrl>

#include "ogr/reading/ogr_source.h"
#include "qgis/conversions.h"
#include "qgis/layer_source.h"
#include "qgis/parameters.h"
#include "qgis/postgres_connection.h"
#include "support/message.h"

namespace convex_cover {
namespace {

void addStorage(const QString& provider, const QString& uri, Places& places) {
  if (provider == "postgres") return places.push_back(postgresPlaceOf(uri));
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(provider, uri);
  LayerAddress address = provider == "ogr"
                             ? LayerAddress::parse(uri.toStdString())
                             : LayerAddress{parts.value("path").toString().toStdString()};
  if (provider == "spatialite") address.where = QgsDataSourceUri(uri).table().toStdString();
  if (address.layer.empty()) address.layerIndex = std::max(0, address.layerIndex);
  if (address.dataset.empty()) return;
  for (Place& place : storageOf(address)) places.push_back(std::move(place));
}

void addStorage(const QgsVectorLayer& layer, QSet<const QgsMapLayer*>& seen, Places& places) {
  if (seen.contains(&layer)) return;
  seen << &layer;
  addStorage(layer.providerType(), layer.source(), places);
  QList<const QgsMapLayer*> others;
  for (const QgsVectorLayerJoinInfo& join : layer.vectorJoins()) others << join.joinLayer();
  for (const QgsMapLayerDependency& dependency : layer.dependencies()) {
    if (layer.project() != nullptr) others << layer.project()->mapLayer(dependency.layerId());
  }
  if (layer.providerType() == "virtual") {
    const auto definition =
        QgsVirtualLayerDefinition::fromUrl(QUrl::fromEncoded(layer.source().toUtf8()));
    for (const auto& part : definition.sourceLayers()) {
      if (!part.isReferenced()) addStorage(part.provider(), part.source(), places);
    }
  }
  for (const QgsMapLayer* other : others) {
    if (const auto* vector = qobject_cast<const QgsVectorLayer*>(other))
      addStorage(*vector, seen, places);
  }
}

bool showsItsFile(const QgsVectorLayer& layer,
                  const QgsProcessingFeatureSourceDefinition& request) {
  if (layer.providerType() != "ogr" || layer.isEditable() || compat::hasFilterExpression(request) ||
      layer.source().contains("authcfg=")) {
    return false;
  }
  for (int i = 0; i < layer.fields().size(); ++i) {
    if (!compat::isStored(layer.fields(), i)) return false;
  }
  const LayerAddress address = LayerAddress::parse(layer.source().toStdString());
  // Under a title, QGIS numbers a table's rows and names its columns in another way.
  const bool isPart = request.selectedFeaturesOnly || !address.where.empty();
  return address.unknownPart.empty() && !address.isQuery() &&
         toQt(address.where) == layer.subsetString() && !(isPart && isTableFile(address.dataset));
}

QgsProcessingFeatureSourceDefinition requestIn(const QVariant& value) {
  return value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>()
             ? value.value<QgsProcessingFeatureSourceDefinition>()
         : value.userType() == qMetaTypeId<QgsProperty>()
             ? QgsProcessingFeatureSourceDefinition(value.value<QgsProperty>())
             : QgsProcessingFeatureSourceDefinition(QgsProperty::fromValue(value));
}

}  // namespace

Places storageOf(const QgsVectorLayer& layer) {
  Places places;
  QSet<const QgsMapLayer*> seen;
  addStorage(layer, seen, places);
  return places;
}

std::optional<LayerInput> LayerInput::of(const QgsProcessingParameterDefinition& parameter,
                                         const QVariantMap& values, QgsProcessingContext& context) {
  const QVariant value = values.value(parameter.name());
  if (isLeftOut(value) && parameter.flags().testFlag(compat::kOptional)) return std::nullopt;
  LayerInput input;
  input.parameter_ = parameter.name().toStdString();
  const QgsProcessingFeatureSourceDefinition request = requestIn(value);
  const QVariant source = request.source.value(context.expressionContext());
  const QString text = source.userType() == QMetaType::QString ? source.toString() : QString();

  // QGIS would take the first layer of a file, even if that is empty, and cannot open some at all.
  LayerAddress address = LayerAddress::parse(text.toStdString());
  const auto* loaded =
      qobject_cast<QgsVectorLayer*>(QgsProcessingUtils::mapLayerFromString(text, context, false));
  const bool isLoaded =
      loaded != nullptr &&
      (!loaded->source().startsWith(toQt(address.dataset)) || loaded->isEditable() ||
       loaded->project() != nullptr || (loaded->isSpatial() && loaded->featureCount() != 0));
  if (!isLoaded && address.isOnDisk() && address.unknownPart.empty() && !address.isQuery() &&
      !request.selectedFeaturesOnly && !compat::hasFilterExpression(request)) {
    address.limit = request.featureLimit;
    input.file_ = std::move(address);
    return input;
  }

  const QgsVectorLayer* layer =
      QgsProcessingParameters::parameterAsVectorLayer(&parameter, source, context);
  if (layer != nullptr && layer->isValid() && showsItsFile(*layer, request)) {
    input.readAsFile(*layer, request);
    return input;
  }
  std::unique_ptr<QgsProcessingFeatureSource> features(
      QgsProcessingParameters::parameterAsSource(&parameter, values, context));
  if (!features || (layer != nullptr && !layer->isValid())) {
    fail("Could not open {}. Check that the layer exists, is whole, and is a vector layer.",
         named(input.parameter_));
  }
  input.layer_ = std::make_shared<LayerSource>(input.parameter_, std::move(features), layer);
  if (layer != nullptr) input.storage_ = storageOf(*layer);
  return input;
}

void LayerInput::readAsFile(const QgsVectorLayer& layer,
                            const QgsProcessingFeatureSourceDefinition& request) {
  LayerAddress& address = file_.emplace(LayerAddress::parse(layer.source().toStdString()));
  // A first layer with geometries is the one that the reader would choose, and warn of.
  const bool isLikeliest = layer.isSpatial() && layer.featureCount() != 0;
  if (address.layer.empty() && address.layerIndex < 0 && !isLikeliest) address.layerIndex = 0;
  address.limit = request.featureLimit;
  if (request.selectedFeaturesOnly) {
    address.selection.emplace(layer.selectedFeatureIds().begin(), layer.selectedFeatureIds().end());
  }
  if (layer.crs() != layer.dataProvider()->crs()) chosenCrs_ = toCrs(layer.crs());
  const QString encoding = layer.dataProvider()->encoding();
  if (encoding != "UTF-8" && encoding != "System") encoding_ = encoding.toStdString();
}

std::shared_ptr<Source> LayerInput::open(ReadingHints hints, Progress& progress) {
  if (!file_) return std::move(layer_);
  if (hints.encoding.empty()) hints.encoding = encoding_;
  auto source = std::make_shared<OgrSource>(parameter_, *file_, hints, progress);
  if (chosenCrs_) source->crs = *chosenCrs_;
  storage_ = source->storage();
  return source;
}

}  // namespace convex_cover
