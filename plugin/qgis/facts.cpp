#include "qgis/facts.h"

#include <qgsdatasourceuri.h>
#include <qgsexpression.h>
#include <qgsproject.h>
#include <qgsproviderregistry.h>
#include <qgsreferencedgeometry.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayerjoininfo.h>
#include <qgsvirtuallayerdefinition.h>

#include <QRegularExpression>
#include <QUrl>

#include "qgis/conversions.h"
#include "support/message.h"

namespace convex_cover {
namespace {

std::vector<qgis::Uri> urisBehind(const QgsVectorLayer& first) {
  std::vector<qgis::Uri> uris;
  QList<const QgsVectorLayer*> layers{&first};
  for (int i = 0; i < layers.size(); ++i) {
    const QgsVectorLayer& layer = *layers[i];
    const auto follow = [&](const QgsMapLayer* other) {
      const auto* vector = qobject_cast<const QgsVectorLayer*>(other);
      if (vector != nullptr && !layers.contains(vector)) layers << vector;
    };
    uris.push_back(uriFacts(layer.providerType(), layer.source()));
    for (const QgsVectorLayerJoinInfo& join : layer.vectorJoins()) follow(join.joinLayer());
    for (const QgsMapLayerDependency& dependency : layer.dependencies()) {
      if (layer.project() != nullptr) follow(layer.project()->mapLayer(dependency.layerId()));
    }
    if (layer.providerType() != "virtual") continue;
    const auto definition =
        QgsVirtualLayerDefinition::fromUrl(QUrl::fromEncoded(layer.source().toUtf8()));
    for (const auto& part : definition.sourceLayers()) {
      if (!part.isReferenced()) uris.push_back(uriFacts(part.provider(), part.source()));
    }
  }
  return uris;
}

bool needsFeature(const QgsProperty& property) {
  const QgsExpression expression(property.asExpression());
  return expression.needsGeometry() || !expression.referencedColumns().isEmpty() ||
         (expression.referencedVariables() + expression.referencedFunctions())
             .intersects({"feature", "id", "geometry", "$id", "$currentfeature"});
}

/// QGIS would put a point that names no CRS in that of the project.
qgis::ValueFacts pointFacts(const QgsProcessingParameterDefinition& parameter,
                            const QVariant& value, QgsProcessingContext& context) {
  using Parameters = QgsProcessingParameters;
  if (value.userType() == QMetaType::QString) {
    // A click on a map whose CRS has no code leaves the brackets empty.
    const QString text = value.toString();
    const auto code = QRegularExpression(R"(\[\s*(.*)\])").match(text);
    const QString system = code.captured(1).isEmpty() ? "ProjectCrs" : code.captured(1);
    return {
        {text.toStdString()},
        code.hasMatch() ? toCrs(Parameters::parameterAsCrs(&parameter, system, context)) : Crs()};
  }
  const QgsPointXY point = Parameters::parameterAsPoint(&parameter, value, context);
  const bool isReferenced = value.userType() == qMetaTypeId<QgsReferencedPointXY>() ||
                            value.userType() == qMetaTypeId<QgsReferencedGeometry>();
  return {
      {point.isEmpty() ? value.toString().toStdString() : say("{},{}", point.x(), point.y())},
      isReferenced ? toCrs(Parameters::parameterAsPointCrs(&parameter, value, context)) : Crs()};
}

}  // namespace

qgis::Uri uriFacts(const QString& provider, const QString& uri) {
  const QgsDataSourceUri parts(uri.contains(QRegularExpression("^\\s*\\w+=")) ? uri : QString());
  const QVariantMap decoded = QgsProviderRegistry::instance()->decodeUri(provider, uri);
  return {provider.toStdString(),
          uri.toStdString(),
          decoded.value("path").toString().toStdString(),
          parts.database().toStdString(),
          parts.connectionInfo(false).toStdString(),
          parts.schema().toStdString(),
          parts.table().toStdString(),
          parts.geometryColumn().toStdString()};
}

qgis::LayerFacts layerFacts(const QgsVectorLayer& layer, const QgsFeatureSource& features) {
  qgis::LayerFacts facts;
  facts.uris = urisBehind(layer);
  facts.driver = layer.dataProvider()->storageType().toStdString();
  facts.subset = layer.subsetString().toStdString();
  facts.encoding = layer.dataProvider()->encoding().toStdString();
  for (const QgsField& field : layer.fields()) {
    facts.hasDerivedFields |=
        !compat::isStored(layer.fields(), static_cast<int>(facts.fields.size()));
    facts.fields.push_back(toField(field));
  }
  facts.crs = toCrs(layer.crs());
  facts.geometryType = static_cast<GeometryType>(features.wkbType());
  facts.featureCount = features.featureCount();
  facts.selection.assign(layer.selectedFeatureIds().begin(), layer.selectedFeatureIds().end());
  facts.isCountEstimated =
      layer.providerType() == "postgres" && QgsDataSourceUri(layer.source()).useEstimatedMetadata();
  facts.hasShapes = layer.isSpatial() && layer.featureCount() != 0;
  facts.isInProject = layer.project() != nullptr;
  facts.isEdited = layer.isEditable();
  facts.isCrsChosen = layer.crs() != layer.dataProvider()->crs();
  return facts;
}

qgis::ValueFacts valueFacts(const QgsProcessingParameterDefinition& parameter,
                            const QVariantMap& values, QgsProcessingContext& context) {
  qgis::ValueFacts facts;
  QVariant value = values.value(parameter.name());
  if (value.userType() == qMetaTypeId<QgsProperty>()) {
    const auto property = value.value<QgsProperty>();
    facts.needsFeature = property.isActive() && needsFeature(property);
    if (facts.needsFeature && !property.field().isEmpty())
      facts.texts = {property.field().toStdString()};
    if (facts.needsFeature) return facts;  // Evaluating it now would spoil it for good.
    value = property.isActive() ? property.value(context.expressionContext())
                                : parameter.defaultValue();
    if (compat::isNull(value)) return facts;
  }
  if (parameter.type() == "point") return pointFacts(parameter, value, context);
  const QVariantMap plain{{parameter.name(), value}};
  QStringList texts{value.toString()};
  if (parameter.type() == "field") {
    texts = compat::fieldNames(&parameter, plain, context);
  } else if (parameter.type() == "crs") {
    facts.crs = toCrs(QgsProcessingParameters::parameterAsCrs(&parameter, plain, context));
  } else if (parameter.type() == "boolean") {
    texts = QStringList{QVariant(value.toBool()).toString()};
  }
  for (const QString& text : texts) facts.texts.push_back(text.toStdString());
  return facts;
}

}  // namespace convex_cover
