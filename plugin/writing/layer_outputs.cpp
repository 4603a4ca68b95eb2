// The outputs that go through a QGIS data provider: memory, PostgreSQL, and appending to a layer.
#include <qgsfeaturestore.h>
#include <qgsmaplayerstore.h>
#include <qgsmemoryproviderutils.h>
#include <qgsremappingproxyfeaturesink.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayerexporter.h>

#include <QUuid>

#include "postgres.h"
#include "sql_names.h"
#include "writing/staged_output.h"

namespace convex_cover {
namespace {

class MemoryOutput : public StagedOutput {
 public:
  MemoryOutput(const Table& table, const Destination& destination, OutputSession& session)
      : context_(session.context),
        layer_(QgsMemoryProviderUtils::createMemoryLayer(
            destination.uri.isEmpty() ? destination.title : destination.uri, table.fields,
            table.geometryType, table.crs)) {
    if (!layer_ || !layer_->isValid())
      failWriting(destination, tr("no temporary layer can hold it"));
    if (table.writeTo(*layer_->dataProvider(), session.progress) < 0) {
      failWriting(destination, layer_->dataProvider()->errors().join('\n'));
    }
    for (int i = 0; i < table.fields.size(); ++i)
      layer_->setFieldAlias(i, table.fields.at(i).alias());
    layer_->updateExtents();
  }

  QString install() override {
    return context_.temporaryLayerStore()->addMapLayer(layer_.release())->id();
  }

 private:
  QgsProcessingContext& context_;
  std::unique_ptr<QgsVectorLayer> layer_;
};

/// Fills a table of another name, and swaps it for the target in one transaction.
class PostgresOutput : public StagedOutput {
 public:
  explicit PostgresOutput(const Destination& destination)
      : destination_(destination),
        target_(destination.uri),
        scratch_("convex_cover_partial_" + QUuid::createUuid().toString(QUuid::Id128).left(12)) {}

  ~PostgresOutput() override {
    try {
      if (!isInstalled_) runSql(destination_.uri, "DROP TABLE IF EXISTS " + qualified(scratch_));
    } catch (...) {
      // The server is out of reach, and the table's name says what it is.
    }
  }

  void fill(const Table& table, Progress& progress) {
    QgsDataSourceUri uri = target_;
    const bool hasGeometry = table.geometryType != compat::WkbType::NoGeometry;
    const QString column = target_.geometryColumn().isEmpty() ? "geom" : target_.geometryColumn();
    uri.setDataSource(target_.schema(), scratch_,
                      hasGeometry ? table.unusedName(column) : QString(), {},
                      table.unusedName("id"));
    QgsVectorLayerExporter exporter(uri.uri(false), "postgres", table.fields, table.geometryType,
                                    table.crs);
    if (exporter.errorCode() != Qgis::VectorExportResult::Success) {
      failWriting(destination_, QgsDataSourceUri::removePassword(exporter.errorMessage()));
    }
    const qint64 count = table.writeTo(exporter, progress);
    if (count < 0 || exporter.errorCount() > 0) failWriting(destination_, exporter.errorMessage());
    const auto stored = runSql(destination_.uri, "SELECT count(*) FROM " + qualified(scratch_));
    if (stored.value(0).value(0).toLongLong() != count)
      failWriting(destination_, tr("rows went missing"));
    target_.setDataSource(uri.schema(), target_.table(), uri.geometryColumn(), {}, uri.keyColumn());
  }

  QString install() override {
    runSql(destination_.uri, "DROP TABLE IF EXISTS " + qualified(target_.table()) +
                                 "; ALTER TABLE " + qualified(scratch_) + " RENAME TO " +
                                 quotedName(target_.table()));
    isInstalled_ = true;
    return QgsProcessingUtils::encodeProviderKeyAndUri("postgres", target_.uri(false));
  }

 private:
  QString qualified(const QString& table) const {
    return (target_.schema().isEmpty() ? QString() : quotedName(target_.schema()) + '.') +
           quotedName(table);
  }

  const Destination& destination_;
  QgsDataSourceUri target_;
  QString scratch_;
  bool isInstalled_ = false;
};

/// Gathers the features, and adds them in one call, which a database makes one transaction.
class AppendOutput : public StagedOutput {
 public:
  AppendOutput(const Table& table, const Destination& destination, OutputSession& session)
      : destination_(destination), layer_(destination.uri, {}, destination.provider) {
    const QString storage = layer_.isValid() ? layer_.dataProvider()->storageType() : QString();
    if (storage != "GPKG" && destination.provider != "postgres") {
      fail(tr("%1 can be appended safely only to a GeoPackage or PostGIS table. Choose one, or "
              "write a new file.")
               .arg(destination.parameter));
    }
    QgsRemappingSinkDefinition mapping = destination.definition.remappingDefinition();
    mapping.setDestinationWkbType(layer_.wkbType());
    mapping.setDestinationCrs(layer_.crs());
    mapping.setDestinationFields(layer_.fields());
    QgsRemappingProxyFeatureSink sink(mapping, &gathered_);
    QgsExpressionContext expressions = session.context.expressionContext();
    expressions.setFields(table.fields);
    sink.setExpressionContext(expressions);
    sink.setTransformContext(session.context.transformContext());
    if (table.writeTo(sink, session.progress) < 0) failWriting(destination, sink.lastError());
  }

  QString install() override {
    QgsFeatureList features = gathered_.features();
    if (!layer_.dataProvider()->addFeatures(features, QgsFeatureSink::RollBackOnErrors)) {
      failWriting(destination_, layer_.dataProvider()->errors().join('\n'));
    }
    return QgsProcessingUtils::encodeProviderKeyAndUri(destination_.provider, destination_.uri);
  }

 private:
  const Destination& destination_;
  QgsVectorLayer layer_;
  QgsFeatureStore gathered_;
};

}  // namespace

std::unique_ptr<StagedOutput> stageMemory(const Table& table, const Destination& destination,
                                          OutputSession& session) {
  if (table.geometryType != compat::WkbType::Unknown) {
    return std::make_unique<MemoryOutput>(table, destination, session);
  }
  // A memory layer holds one type of geometry, so a temporary file takes mixed ones.
  Destination file = destination;
  file.kind = Destination::Kind::kFile;
  file.driver = "GPKG";
  file.layerName = destination.parameter;
  file.uri = file.place.file =
      QgsProcessingUtils::generateTempFilename(destination.parameter + ".gpkg");
  return stageFile(table, file, session);
}

std::unique_ptr<StagedOutput> stagePostgres(const Table& table, const Destination& destination,
                                            OutputSession& session) {
  auto output = std::make_unique<PostgresOutput>(destination);
  output->fill(table, session.progress);
  return output;
}

std::unique_ptr<StagedOutput> stageAppend(const Table& table, const Destination& destination,
                                          OutputSession& session) {
  return std::make_unique<AppendOutput>(table, destination, session);
}

}  // namespace convex_cover
