#pragma once

#include <convex_cover/execution.h>

#include <QElapsedTimer>

#include "qgis_compat.h"

namespace convex_cover {

/// A run's progress bar, log and cancel button. For the run's own thread only.
class Progress {
 public:
  Progress(QgsProcessingFeedback& feedback, const QgsProcessingContext& context);

  /// Starts a phase that takes the bar to `percent`.
  void begin(double percent, const QString& text = {});
  double phaseEnd() const { return until_; }

  /// Shows the share of the phase that is done. Throws Cancelled after a cancel.
  void report(double share);

  /// report(), once in many calls: for inner loops. With no total, it only checks for a cancel.
  void tick(double done = 0, double total = 0) {
    if (++ticks_ % 256 == 0) report(total > 0 ? done / total : 0);
  }

  /// Lets the core take the current phase, on as many threads as QGIS allows.
  Execution execution();
  unsigned threads() const { return threads_; }

  void inform(const QString& text) { feedback_.pushInfo(text); }
  void warn(const QString& text) { feedback_.pushWarning(text); }

 private:
  QgsProcessingFeedback& feedback_;
  unsigned threads_;
  bool mustPumpEvents_;
  QElapsedTimer sincePump_;
  double from_ = 0;
  double until_ = 0;
  double shown_ = 0;
  unsigned ticks_ = 0;
};

}  // namespace convex_cover
