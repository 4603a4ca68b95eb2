#include "qgis/sinks.h"

#include <qgsdatasourceuri.h>
#include <qgsfeaturestore.h>
#include <qgsmaplayerstore.h>
#include <qgsmemoryproviderutils.h>
#include <qgsremappingproxyfeaturesink.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayerexporter.h>

#include "qgis/conversions.h"

namespace convex_cover {
namespace {

[[noreturn]] void refuse(const QString& cause) {
  throw qgis::Refusal(cause.toStdString());
}

class FeatureSink : public qgis::Sink {
 public:
  explicit FeatureSink(const qgis::Writing& writing)
      : fields_(toQgis(writing.fields)),
        type_(static_cast<compat::WkbType>(writing.geometryType)),
        crs_(toQgis(writing.crs)),
        described_(writing.fields) {}

  void write(const Row& row) override {
    QgsFeature feature(fields_);
    for (int i = 0; i < fields_.size(); ++i)
      feature.setAttribute(i, toQt(row.values[i], described_[i].type));
    if (const std::string_view wkb = row.anyWkb(buffer_); !wkb.empty()) {
      QgsGeometry geometry;
      geometry.fromWkb(QByteArray(wkb.data(), static_cast<int>(wkb.size())));
      if (geometry.isNull()) refuse("QGIS does not take one of the geometries");
      feature.setGeometry(geometry);
    }
    if (!sink().addFeature(feature, QgsFeatureSink::FastInsert)) refuse(sink().lastError());
  }

  void flush() override {
    if (!sink().flushBuffer()) refuse(sink().lastError());
  }

 protected:
  virtual QgsFeatureSink& sink() = 0;

  const QgsFields fields_;
  const compat::WkbType type_;
  const QgsCoordinateReferenceSystem crs_;

 private:
  Fields described_;
  std::string buffer_;
};

class MemorySink : public FeatureSink {
 public:
  MemorySink(const qgis::Writing& writing, const QString& title, QgsProcessingContext& context)
      : FeatureSink(writing),
        context_(context),
        layer_(QgsMemoryProviderUtils::createMemoryLayer(
            writing.uri.text.empty() ? title : toQt(writing.uri.text), fields_, type_, crs_)) {
    if (!layer_ || !layer_->isValid()) refuse("no temporary layer can hold it");
  }

  std::string install() override {
    layer_->updateExtents();
    return context_.temporaryLayerStore()->addMapLayer(layer_.release())->id().toStdString();
  }

 private:
  QgsFeatureSink& sink() override { return *layer_->dataProvider(); }

  QgsProcessingContext& context_;
  std::unique_ptr<QgsVectorLayer> layer_;
};

class PostgresSink : public FeatureSink {
 public:
  explicit PostgresSink(const qgis::Writing& writing)
      : FeatureSink(writing),
        target_(uriOf(writing, writing.uri.table)),
        exporter_(std::make_unique<QgsVectorLayerExporter>(uriOf(writing, writing.newTable),
                                                           "postgres", fields_, type_, crs_)) {
    if (exporter_->errorCode() != Qgis::VectorExportResult::Success)
      refuse(exporter_->errorMessage());
  }

  void flush() override {
    if (!exporter_->flushBuffer() || exporter_->errorCount() > 0) refuse(exporter_->errorMessage());
    exporter_.reset();
  }

  std::string install() override {
    return QgsProcessingUtils::encodeProviderKeyAndUri("postgres", target_).toStdString();
  }

 private:
  static QString uriOf(const qgis::Writing& writing, const std::string& table) {
    QgsDataSourceUri uri(toQt(writing.uri.text));
    uri.setDataSource(toQt(writing.uri.schema), toQt(table), toQt(writing.uri.geometryColumn), {},
                      toQt(writing.keyColumn));
    return uri.uri(false);
  }

  QgsFeatureSink& sink() override { return *exporter_; }

  QString target_;
  std::unique_ptr<QgsVectorLayerExporter> exporter_;
};

/// Gathers the features, and adds them in one call, which a database makes one transaction.
class AppendingSink : public FeatureSink {
 public:
  AppendingSink(const qgis::Writing& writing, QgsRemappingSinkDefinition mapping,
                const QgsProcessingContext& context)
      : FeatureSink(writing), layer_(toQt(writing.uri.text), {}, toQt(writing.uri.provider)) {
    if (!layer_.isValid()) refuse("the layer has gone");
    mapping.setSourceCrs(crs_);
    mapping.setDestinationWkbType(layer_.wkbType());
    mapping.setDestinationCrs(layer_.crs());
    mapping.setDestinationFields(layer_.fields());
    mapper_ = std::make_unique<QgsRemappingProxyFeatureSink>(mapping, &gathered_);
    QgsExpressionContext expressions = context.expressionContext();
    expressions.setFields(fields_);
    mapper_->setExpressionContext(expressions);
    mapper_->setTransformContext(context.transformContext());
  }

  std::string install() override {
    QgsFeatureList features = gathered_.features();
    if (!layer_.dataProvider()->addFeatures(features, QgsFeatureSink::RollBackOnErrors)) {
      refuse(layer_.dataProvider()->errors().join('\n'));
    }
    return QgsProcessingUtils::encodeProviderKeyAndUri(layer_.providerType(), layer_.source())
        .toStdString();
  }

 private:
  QgsFeatureSink& sink() override { return *mapper_; }

  QgsVectorLayer layer_;
  QgsFeatureStore gathered_;
  std::unique_ptr<QgsRemappingProxyFeatureSink> mapper_;
};

}  // namespace

std::unique_ptr<qgis::Sink> newSink(const qgis::Writing& writing,
                                    const QgsProcessingOutputLayerDefinition& output,
                                    QgsProcessingContext& context) {
  if (writing.kind == "postgres") return std::make_unique<PostgresSink>(writing);
  if (writing.kind == "memory")
    return std::make_unique<MemorySink>(writing, output.destinationName, context);
  return std::make_unique<AppendingSink>(writing, output.remappingDefinition(), context);
}

}  // namespace convex_cover
