#pragma once

#include <QElapsedTimer>

#include "qgis/compat.h"
#include "tools/tool.h"

namespace convex_cover {

/// With each parameter under the label that a dialog shows, or else under its name.
QString spelled(const std::string& message, const Tool& tool, bool usesLabels);

/// Whether the feedback is that of an algorithm's own dialog.
bool isInDialog(const QgsProcessingFeedback* feedback);

/// As many as QGIS allows; 0 if it sets no limit.
unsigned allowedThreads(const QgsProcessingContext& context);

class FeedbackLog : public Log {
 public:
  FeedbackLog(QgsProcessingFeedback& feedback, const Tool& tool, bool usesLabels);

  void inform(const std::string& message) override;
  void warn(const std::string& message) override;
  void showStep(const std::string& message) override;
  bool showProgress(double percent) override;

 private:
  QgsProcessingFeedback& feedback_;
  const Tool& tool_;
  bool usesLabels_;
  bool mustPumpEvents_;
  QElapsedTimer sincePump_;
};

}  // namespace convex_cover
