#pragma once

#include <convex_cover/execution.h>

#include <string>

namespace convex_cover {

/// A host's progress bar, log and cancel button. Its texts are messages: see message.h.
class Log {
 public:
  virtual ~Log() = default;
  virtual void inform(const std::string& message) = 0;
  virtual void warn(const std::string& message) = 0;
  virtual void showStep(const std::string& /*message*/) {}

  /// Returns false once the run is to stop.
  virtual bool showProgress(double /*percent*/) { return true; }

  /// The outputs are about to take their places, and nothing may stop the run any more.
  virtual void noteLastStep() {}
};

/// Takes a run through its phases. For the run's own thread only.
class Progress {
 public:
  /// 0 threads means one for each processor.
  Progress(Log& log, unsigned threads);

  /// Starts a phase that takes the bar to `percent`.
  void begin(double percent, const std::string& step = {});
  double phaseEnd() const { return until_; }

  /// Shows the share of the phase that is done. Throws Cancelled after a cancel.
  void report(double share);

  /// report(), once in many calls: for inner loops. With no total, it only checks for a cancel.
  void tick(double done = 0, double total = 0) {
    if (++ticks_ % 256 == 0) report(total > 0 ? done / total : 0);
  }

  /// Ends the phase, with the last chance to cancel.
  void beginLastStep() {
    report(1);
    log_.noteLastStep();
  }

  /// Lets the core take the current phase.
  Execution execution();
  unsigned threads() const { return threads_; }

  void inform(const std::string& message) { log_.inform(message); }
  void warn(const std::string& message) { log_.warn(message); }

 private:
  Log& log_;
  unsigned threads_;
  double from_ = 0;
  double until_ = 0;
  double shown_ = 0;
  unsigned ticks_ = 0;
};

}  // namespace convex_cover
