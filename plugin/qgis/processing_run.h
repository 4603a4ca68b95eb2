#pragma once

#include <QElapsedTimer>

#include "job/qgis/provider.h"
#include "qgis/compat.h"

namespace convex_cover {

/// One run of an algorithm: it reports facts to the job, and moves features for it.
class ProcessingRun : private qgis::Provider {
 public:
  /// Takes all that only the main thread may touch.
  ProcessingRun(const QgsProcessingAlgorithm& algorithm, QVariantMap values,
                QgsProcessingContext& context);

  /// On any thread.
  QVariantMap run(QgsProcessingContext& context, QgsProcessingFeedback& feedback);

 private:
  void describeInput(const QString& name);
  void describeOutput(const QgsProcessingDestinationParameter& parameter);

  void inform(const std::string& message) override;
  void warn(const std::string& message) override;
  void showStep(const std::string& message) override;
  bool showProgress(double percent) override;
  qgis::Uri parseUri(const std::string& provider, const std::string& text) override;
  std::optional<qgis::LayerFacts> describeLayer(const qgis::Uri& uri) override;
  std::optional<qgis::LayerFacts> openInput(const std::string& parameter) override;
  void read(const qgis::Reading& reading,
            const std::function<void(qgis::Feature&)>& handle) override;
  std::unique_ptr<qgis::Sink> openSink(const qgis::Writing& writing) override;
  std::string temporaryPath(const std::string& fileName) override;
  std::vector<Strings> runSql(const std::string& connection, const std::string& sql) override;
  qgis::Operation chosenOperation(const Crs& source, const Crs& target) override;
  void noteFiles(const Strings& files) override { files_ = files; }

  const QgsProcessingAlgorithm& algorithm_;
  QVariantMap values_;
  QgsProcessingContext* context_;
  QgsProcessingFeedback* feedback_ = nullptr;
  qgis::Request request_;
  std::map<std::string, QVariant> layers_;  ///< What each input names.
  std::map<std::string, std::unique_ptr<QgsProcessingFeatureSource>> features_;
  std::map<std::string, QgsProcessingOutputLayerDefinition> outputs_;
  Strings files_;
  QElapsedTimer sincePump_;  ///< Valid only if this thread must run the event loop.
};

}  // namespace convex_cover
