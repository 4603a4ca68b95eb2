#include "qgis/feedback_log.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QThread>
#include <algorithm>

#include "qgis/conversions.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// qgis_process hears Ctrl-C through its event loop, which it runs only every two seconds.
bool isCommandLineThread() {
  return QThread::currentThread() == QCoreApplication::instance()->thread() &&
         QFileInfo(QCoreApplication::applicationFilePath()).fileName().startsWith("qgis_process");
}

}  // namespace

QString spelled(const std::string& message, const Tool& tool, bool usesLabels) {
  return toQt(spell(message, [&](const std::string& name) {
    const Parameter* parameter = usesLabels ? tool.find(name) : nullptr;
    return parameter != nullptr ? "“" + parameter->label + "”" : name;
  }));
}

bool isInDialog(const QgsProcessingFeedback* feedback) {
  return feedback != nullptr && feedback->inherits("QgsProcessingAlgorithmDialogFeedback");
}

unsigned allowedThreads(const QgsProcessingContext& context) {
  int threads = 0;
  for (const int limit : {QgsApplication::maxThreads(), compat::processingThreads(context)}) {
    if (limit > 0) threads = threads > 0 ? std::min(threads, limit) : limit;
  }
  return threads;
}

FeedbackLog::FeedbackLog(QgsProcessingFeedback& feedback, const Tool& tool, bool usesLabels)
    : feedback_(feedback),
      tool_(tool),
      usesLabels_(usesLabels),
      mustPumpEvents_(isCommandLineThread()) {
  sincePump_.start();
}

void FeedbackLog::inform(const std::string& message) {
  feedback_.pushInfo(spelled(message, tool_, usesLabels_));
}

void FeedbackLog::warn(const std::string& message) {
  feedback_.pushWarning(spelled(message, tool_, usesLabels_));
}

void FeedbackLog::showStep(const std::string& message) {
  feedback_.setProgressText(spelled(message, tool_, usesLabels_));
}

bool FeedbackLog::showProgress(double percent) {
  feedback_.setProgress(percent);
  if (mustPumpEvents_ && sincePump_.hasExpired(50)) {
    QCoreApplication::processEvents();
    sincePump_.restart();
  }
  return !feedback_.isCanceled();
}

}  // namespace convex_cover
