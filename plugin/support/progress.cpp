#include "support/progress.h"

#include <algorithm>
#include <thread>

namespace convex_cover {

Progress::Progress(Log& log, unsigned threads)
    : log_(log),
      threads_(threads > 0 ? threads : std::max(1U, std::thread::hardware_concurrency())) {}

void Progress::begin(double percent, const std::string& step) {
  from_ = until_;
  until_ = std::max(percent, from_);
  if (!step.empty()) log_.showStep(step);
  report(0);
}

void Progress::report(double share) {
  shown_ = std::max(shown_, from_ + (until_ - from_) * std::min(share, 1.0));
  if (!log_.showProgress(shown_)) throw Cancelled();
}

Execution Progress::execution() {
  return {threads_, [this](double share) {
            report(share);
            return true;
          }};
}

}  // namespace convex_cover
