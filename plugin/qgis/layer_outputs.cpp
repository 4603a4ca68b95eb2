#include "qgis/layer_outputs.h"

#include <qgsdatasourceuri.h>
#include <qgsfeaturestore.h>
#include <qgsmaplayerstore.h>
#include <qgsmemoryproviderutils.h>
#include <qgsremappingproxyfeaturesink.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayerexporter.h>

#include "qgis/conversions.h"
#include "qgis/input.h"
#include "qgis/postgres_connection.h"
#include "support/message.h"

namespace convex_cover {
namespace {

compat::WkbType wkbTypeOf(const Table& table) {
  return static_cast<compat::WkbType>(table.geometryType);
}

/// Returns the number of features, or -1 if the sink refused one.
std::int64_t writeToSink(const Table& table, QgsFeatureSink& sink, Progress& progress) {
  const QgsFields fields = toQgis(table.fields);
  std::int64_t count = 0;
  std::string buffer;
  table.forEachRow([&](const Row& row) {
    if (count < 0) return;
    progress.tick(count, table.rowCount);
    QgsFeature feature(fields);
    for (int i = 0; i < fields.size(); ++i)
      feature.setAttribute(i, toQt(row.values[i], table.fields[i].type));
    const std::string_view wkb = row.anyWkb(buffer);
    QgsGeometry geometry;
    if (!wkb.empty()) geometry.fromWkb(QByteArray(wkb.data(), static_cast<int>(wkb.size())));
    feature.setGeometry(geometry);
    const bool isWhole = wkb.empty() || !geometry.isNull();
    count = isWhole && sink.addFeature(feature, QgsFeatureSink::FastInsert) ? count + 1 : -1;
  });
  return count >= 0 && sink.flushBuffer() ? count : -1;
}

class MemoryLayer : public StagedOutput {
 public:
  MemoryLayer(const std::string& parameter, const QString& title, QgsProcessingContext& context,
              const Table& table, Progress& progress)
      : context_(context),
        layer_(QgsMemoryProviderUtils::createMemoryLayer(title, toQgis(table.fields),
                                                         wkbTypeOf(table), toQgis(table.crs))) {
    if (!layer_ || !layer_->isValid()) failWriting(parameter, "no temporary layer can hold it");
    if (writeToSink(table, *layer_->dataProvider(), progress) < 0) {
      failWriting(parameter, layer_->dataProvider()->errors().join('\n').toStdString());
    }
    for (int i = 0; i < std::ssize(table.fields); ++i)
      layer_->setFieldAlias(i, toQt(table.fields[i].alias));
    layer_->updateExtents();
  }

  std::string install() override {
    return context_.temporaryLayerStore()->addMapLayer(layer_.release())->id().toStdString();
  }

 private:
  QgsProcessingContext& context_;
  std::unique_ptr<QgsVectorLayer> layer_;
};

class PostgresLayer : public StagedOutput {
 public:
  PostgresLayer(const QString& uri, const Place& place)
      : target_(uri), scratch_(sqlRunnerOf(uri), place) {
    target_.setSchema(toQt(place.schema));
  }

  void fill(const std::string& parameter, const Table& table, Progress& progress) {
    const std::string column = target_.geometryColumn().toStdString();
    const QString geometry = table.geometryType == kNoGeometry
                                 ? QString()
                                 : toQt(unusedName(table.fields, column.empty() ? "geom" : column));
    const QString key = toQt(unusedName(table.fields, "id"));
    QgsDataSourceUri uri = target_;
    uri.setDataSource(target_.schema(), toQt(scratch_.name()), geometry, {}, key);
    QgsVectorLayerExporter exporter(uri.uri(false), "postgres", toQgis(table.fields),
                                    wkbTypeOf(table), toQgis(table.crs));
    const bool isMade = exporter.errorCode() == Qgis::VectorExportResult::Success;
    rowCount_ = isMade ? writeToSink(table, exporter, progress) : -1;
    if (rowCount_ < 0 || exporter.errorCount() > 0) {
      failWriting(parameter, withoutPassword(exporter.errorMessage().toStdString()));
    }
    target_.setDataSource(target_.schema(), target_.table(), geometry, {}, key);
  }

  void prepare() override { scratch_.check(rowCount_); }

  std::string install() override {
    scratch_.replaceTarget();
    return QgsProcessingUtils::encodeProviderKeyAndUri("postgres", target_.uri(false))
        .toStdString();
  }

 private:
  QgsDataSourceUri target_;
  ScratchTable scratch_;
  std::int64_t rowCount_ = 0;
};

/// Gathers the features, and adds them in one call, which a database makes one transaction.
class AppendedRows : public StagedOutput {
 public:
  AppendedRows(std::string parameter, const QString& provider, const QString& uri)
      : parameter_(std::move(parameter)), uri_(uri), layer_(uri, {}, provider) {}

  void gather(const Table& table, QgsRemappingSinkDefinition mapping,
              const QgsProcessingContext& context, Progress& progress) {
    if (!layer_.isValid()) failWriting(parameter_, "the layer has gone");
    mapping.setSourceCrs(toQgis(table.crs));
    mapping.setDestinationWkbType(layer_.wkbType());
    mapping.setDestinationCrs(layer_.crs());
    mapping.setDestinationFields(layer_.fields());
    QgsRemappingProxyFeatureSink sink(mapping, &gathered_);
    QgsExpressionContext expressions = context.expressionContext();
    expressions.setFields(toQgis(table.fields));
    sink.setExpressionContext(expressions);
    sink.setTransformContext(context.transformContext());
    if (writeToSink(table, sink, progress) < 0)
      failWriting(parameter_, sink.lastError().toStdString());
  }

  std::string install() override {
    QgsFeatureList features = gathered_.features();
    if (!layer_.dataProvider()->addFeatures(features, QgsFeatureSink::RollBackOnErrors)) {
      failWriting(parameter_, layer_.dataProvider()->errors().join('\n').toStdString());
    }
    return QgsProcessingUtils::encodeProviderKeyAndUri(layer_.providerType(), uri_).toStdString();
  }

 private:
  std::string parameter_;
  QString uri_;
  QgsVectorLayer layer_;
  QgsFeatureStore gathered_;
};

}  // namespace

Output memoryOutput(const std::string& parameter, const QString& title,
                    QgsProcessingContext& context) {
  return {
      parameter,
      {},
      [parameter, title, &context](OutputSession& session) -> std::unique_ptr<StagedOutput> {
        const Table& table = session.tables.at(parameter);
        const GeometryType type = flatType(table.geometryType);
        if (type == kNoGeometry || (type != kMixedGeometry && type <= wkb::kMultiSurface)) {
          return std::make_unique<MemoryLayer>(parameter, title, context, table, session.progress);
        }
        // A memory layer holds one type of geometry, and not every type.
        const QString path = QgsProcessingUtils::generateTempFilename(toQt(parameter + ".gpkg"));
        return tableOutput({parameter, path.toStdString()}).stage(session);
      }};
}

Output postgresLayerOutput(const std::string& parameter, const QString& uri) {
  const Place place = postgresPlaceOf(uri);
  return {parameter, place, [parameter, uri, place](OutputSession& session) {
            auto output = std::make_unique<PostgresLayer>(uri, place);
            output->fill(parameter, session.tables.at(parameter), session.progress);
            return output;
          }};
}

Output appendedOutput(const std::string& parameter, const QString& provider, const QString& uri,
                      const QgsRemappingSinkDefinition& mapping, QgsProcessingContext& context) {
  const QgsVectorLayer layer(uri, {}, provider);
  if (!layer.isValid()) {
    fail("The layer that {} should be appended to cannot be opened. Check that it exists.",
         named(parameter));
  }
  if (layer.dataProvider()->storageType() != "GPKG" && provider != "postgres") {
    fail(
        "{} can be appended safely only to a GeoPackage or PostGIS table. Choose one, or write a "
        "new file.",
        named(parameter));
  }
  return {parameter, storageOf(layer).at(0), [=, &context](OutputSession& session) {
            auto output = std::make_unique<AppendedRows>(parameter, provider, uri);
            output->gather(session.tables.at(parameter), mapping, context, session.progress);
            return output;
          }};
}

}  // namespace convex_cover
