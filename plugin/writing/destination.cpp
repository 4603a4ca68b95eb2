#include "writing/destination.h"

#include <qgsdatasourceuri.h>
#include <qgsproviderregistry.h>
#include <qgsvectorfilewriter.h>

#include <QFileInfo>
#include <QRegularExpression>

#include "messages.h"

namespace convex_cover {
namespace {

QString textOf(const QgsProcessingDestinationParameter& parameter, const QVariant& value,
               QgsProcessingContext& context) {
  QString text = value.userType() == qMetaTypeId<QgsProperty>()
                     ? value.value<QgsProperty>().valueAsString(context.expressionContext())
                     : value.toString();
  if (text == QgsProcessing::TEMPORARY_OUTPUT) text = parameter.generateTemporaryDestination();
  return text;
}

void setFile(Destination& destination, QString path, const QString& table) {
  const QString suffix = QFileInfo(path).suffix();
  destination.driver =
      suffix.isEmpty() ? QString() : QgsVectorFileWriter::driverForExtension(suffix);
  // LIBKML takes quadratic time to close a file, and cannot be cancelled.
  if (suffix.compare("kml", Qt::CaseInsensitive) == 0) destination.driver = "KML";
  if (destination.driver.isEmpty()) {
    destination.driver = "GPKG";
    path += ".gpkg";
  }
  const QFileInfo file(resolvedPath(path));
  const bool isOrdinary = !file.exists() || file.isFile() ||
                          (file.isDir() && suffix.compare("gdb", Qt::CaseInsensitive) == 0);
  if (path.startsWith("/vsi") || !isOrdinary || !QFileInfo(file.path()).isDir()) {
    fail(tr("%1 cannot be written to %2. Choose an ordinary file in a folder that exists.")
             .arg(destination.parameter, path));
  }
  if (file.exists() && !file.isWritable()) {
    fail(tr("%1 is read-only. Make it writable, or choose another file.").arg(path));
  }
  destination.kind = table.isEmpty() ? Destination::Kind::kFile : Destination::Kind::kTableInFile;
  destination.uri = path;
  destination.place = {file.filePath(), {}, table};
  destination.layerName = table.isEmpty() ? QFileInfo(path).completeBaseName() : table;
}

void setAppendTarget(Destination& destination) {
  const QgsDataSourceUri parts(destination.uri);
  if (destination.provider == "ogr" && !parts.database().isEmpty()) {
    destination.uri = parts.database() + "|layername=" + parts.table();
  }
  const QgsVectorLayer layer(destination.uri, {}, destination.provider);
  if (!layer.isValid()) {
    fail(tr("The layer that %1 should be appended to cannot be opened. Check that it exists.")
             .arg(destination.parameter));
  }
  destination.kind = Destination::Kind::kAppend;
  destination.place = Place::ofLayer(layer);
}

}  // namespace

std::optional<Destination> Destination::of(const QgsProcessingDestinationParameter* parameter,
                                           const QVariantMap& values,
                                           QgsProcessingContext& context) {
  Destination destination;
  destination.parameter = parameter->name();
  QVariant value = values.value(parameter->name());
  if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
    destination.definition = value.value<QgsProcessingOutputLayerDefinition>();
    value = QVariant::fromValue(destination.definition.sink);
  }
  destination.title = destination.definition.destinationName;
  if (destination.title.isEmpty()) destination.title = parameter->description();
  QString& uri = destination.uri = textOf(*parameter, value, context);
  if (uri.isEmpty()) {
    if (parameter->flags().testFlag(compat::kOptional)) return std::nullopt;
    fail(tr("%1 has no destination. Give it a file, or TEMPORARY_OUTPUT.").arg(parameter->name()));
  }
  if (uri.startsWith("memory:")) {
    destination.kind = Kind::kMemory;
    uri = uri.section(':', 1);
    return destination;
  }

  const auto prefix = QRegularExpression("^(\\w{3,}):(//)?").match(uri);
  if (prefix.hasMatch()) {
    destination.provider = prefix.captured(1) == "postgis" ? "postgres" : prefix.captured(1);
    uri = uri.mid(prefix.capturedLength());
  }
  const bool isFileProvider = destination.provider == "ogr" || destination.provider == "spatialite";
  const QgsDataSourceUri parts(prefix.hasMatch() ? uri : QString());
  destination.geometryColumn = parts.geometryColumn();
  if (destination.definition.useRemapping()) {
    setAppendTarget(destination);
  } else if (destination.provider == "postgres") {
    destination.kind = Kind::kPostgres;
    destination.place = Place::ofPostgresTable(uri);
  } else if (!isFileProvider) {
    fail(tr("%1 cannot be written safely through the provider “%2”. Write a GeoPackage, and "
            "import that.")
             .arg(destination.parameter, destination.provider));
  } else if (!parts.database().isEmpty()) {
    setFile(destination, parts.database(), parts.table());
  } else {
    setFile(destination, uri.section("|layername=", 0, 0), uri.section("|layername=", 1));
  }
  return destination;
}

void failWriting(const Destination& destination, const QString& cause) {
  fail(tr("Could not write %1: %2\nEarlier results are unchanged. Check the free space and your "
          "right to write there, or choose another place or format.")
           .arg(destination.parameter, cause));
}

}  // namespace convex_cover
