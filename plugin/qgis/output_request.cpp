#include "qgis/output_request.h"

#include <qgsdatasourceuri.h>

#include <QRegularExpression>

#include "qgis/conversions.h"
#include "qgis/layer_outputs.h"
#include "support/message.h"

namespace convex_cover {
namespace {

Output fileOutput(const std::string& parameter, const QString& uri, const QgsDataSourceUri& parts) {
  Destination destination =
      parts.database().isEmpty()
          ? Destination::parse(parameter, uri.toStdString())
          : Destination{parameter, parts.database().toStdString(), parts.table().toStdString(),
                        !parts.table().isEmpty()};
  destination.geometryColumn = parts.geometryColumn().toStdString();
  if (driverForPath(destination.uri).empty()) destination.uri += ".gpkg";
  return tableOutput(destination);
}

Output layerOutput(const std::string& parameter, QString uri, const QString& title,
                   const QgsProcessingOutputLayerDefinition& definition,
                   QgsProcessingContext& context) {
  if (uri.startsWith("memory:")) {
    return memoryOutput(parameter, uri == "memory:" ? title : uri.section(':', 1), context);
  }
  QString provider = "ogr";
  const auto prefix = QRegularExpression("^(\\w{3,}):(//)?").match(uri);
  if (prefix.hasMatch()) {
    provider = prefix.captured(1) == "postgis" ? "postgres" : prefix.captured(1);
    uri = uri.mid(prefix.capturedLength());
  }
  const QgsDataSourceUri parts(prefix.hasMatch() ? uri : QString());
  if (definition.useRemapping()) {
    if (provider == "ogr" && !parts.database().isEmpty())
      uri = parts.database() + "|layername=" + parts.table();
    return appendedOutput(parameter, provider, uri, definition.remappingDefinition(), context);
  }
  if (provider == "postgres") return postgresLayerOutput(parameter, uri);
  if (provider == "ogr" || provider == "spatialite") return fileOutput(parameter, uri, parts);
  fail(
      "{} cannot be written safely through the provider “{}”. Write a GeoPackage, and import that.",
      named(parameter), provider.toStdString());
}

}  // namespace

std::optional<OutputRequest> OutputRequest::of(const Parameter& parameter,
                                               const QgsProcessingDestinationParameter& definition,
                                               const QVariantMap& values,
                                               QgsProcessingContext& context) {
  QVariant value = values.value(definition.name());
  QgsProcessingOutputLayerDefinition layer;
  if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
    layer = value.value<QgsProcessingOutputLayerDefinition>();
    value = QVariant::fromValue(layer.sink);
  }
  QString uri = value.userType() == qMetaTypeId<QgsProperty>()
                    ? value.value<QgsProperty>().valueAsString(context.expressionContext())
                    : value.toString();
  if (uri == QgsProcessing::TEMPORARY_OUTPUT) uri = definition.generateTemporaryDestination();
  if (uri.isEmpty()) {
    if (parameter.isOptional) return std::nullopt;
    fail("{} has no destination. Give it a file, or TEMPORARY_OUTPUT.", named(parameter.name));
  }
  const QString title =
      layer.destinationName.isEmpty() ? definition.description() : layer.destinationName;
  if (parameter.kind == Parameter::Kind::kDocument) {
    return OutputRequest{&parameter, documentOutput({parameter.name, uri.toStdString()}), title,
                         nullptr};
  }
  return OutputRequest{&parameter, layerOutput(parameter.name, uri, title, layer, context), title,
                       layer.destinationProject};
}

}  // namespace convex_cover
