#pragma once

#include <QIcon>

#include "qgis/input.h"
#include "qgis/output_request.h"
#include "qgis/resources.h"
#include "tools/arguments.h"

namespace convex_cover {

/// Any tool, as a Processing algorithm. No exception but QgsProcessingException gets out.
class Algorithm : public QgsProcessingAlgorithm {
 public:
  explicit Algorithm(const Tool& tool) : tool_(tool), arguments_(tool) {}

  QString name() const override;
  QString displayName() const override;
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

  QVariantMap runTool(const QVariantMap& parameters, QgsProcessingContext& context,
                      QgsProcessingFeedback& feedback);
  std::vector<OutputRequest> requestsIn(const QVariantMap& parameters,
                                        QgsProcessingContext& context) const;
  [[noreturn]] void rethrowForProcessing(const QgsProcessingFeedback* feedback) const;

  const Tool& tool_;
  Arguments arguments_;
  std::vector<LayerInput> inputs_;
};

}  // namespace convex_cover
