#include "progress.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QThread>
#include <algorithm>

namespace convex_cover {
namespace {

unsigned allowedThreads(const QgsProcessingContext& context) {
  int threads = 0;
  for (const int limit : {QgsApplication::maxThreads(), compat::processingThreads(context)}) {
    if (limit > 0) threads = threads > 0 ? std::min(threads, limit) : limit;
  }
  return std::max(1, threads > 0 ? threads : QThread::idealThreadCount());
}

/// qgis_process hears Ctrl-C through its event loop, which it runs only every two seconds.
bool isCommandLineThread() {
  return QThread::currentThread() == QCoreApplication::instance()->thread() &&
         QFileInfo(QCoreApplication::applicationFilePath()).fileName().startsWith("qgis_process");
}

}  // namespace

Progress::Progress(QgsProcessingFeedback& feedback, const QgsProcessingContext& context)
    : feedback_(feedback),
      threads_(allowedThreads(context)),
      mustPumpEvents_(isCommandLineThread()) {
  sincePump_.start();
}

void Progress::begin(double percent, const QString& text) {
  from_ = until_;
  until_ = std::max(percent, from_);
  if (!text.isEmpty()) feedback_.setProgressText(text);
  report(0);
}

void Progress::report(double share) {
  shown_ = std::max(shown_, from_ + (until_ - from_) * std::min(share, 1.0));
  feedback_.setProgress(shown_);
  if (mustPumpEvents_ && sincePump_.hasExpired(50)) {
    QCoreApplication::processEvents();
    sincePump_.restart();
  }
  if (feedback_.isCanceled()) throw Cancelled();
}

Execution Progress::execution() {
  return {threads_, [this](double share) {
            report(share);
            return true;
          }};
}

}  // namespace convex_cover
