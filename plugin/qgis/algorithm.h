#pragma once

#include <QIcon>

#include "qgis/processing_run.h"
#include "qgis/resources.h"
#include "tools/tool.h"

namespace convex_cover {

/// Any tool, as a Processing algorithm. No exception but QgsProcessingException gets out.
class Algorithm : public QgsProcessingAlgorithm {
 public:
  explicit Algorithm(const Tool& tool) : tool_(tool) {}

  QString name() const override;
  QString displayName() const override;
  QString group() const override;
  QString groupId() const override;
  QString shortDescription() const override;
  QString shortHelpString() const override;
  QString helpUrl() const override;
  QStringList tags() const override;
  QString svgIconPath() const override { return resourcePath("icon.svg"); }
  QIcon icon() const override { return QIcon(svgIconPath()); }

 private:
  QgsProcessingAlgorithm* createInstance() const override { return new Algorithm(tool_); }
  void initAlgorithm(const QVariantMap& configuration) override;
  bool prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                        QgsProcessingFeedback* feedback) override;
  QVariantMap processAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                               QgsProcessingFeedback* feedback) override;

  const Tool& tool_;
  std::unique_ptr<ProcessingRun> run_;
};

}  // namespace convex_cover
