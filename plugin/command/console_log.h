#pragma once

#include "support/progress.h"

namespace convex_cover {

/// GAP as --gap. INPUT and OUTPUT stay as they are.
std::string optionOf(const std::string& parameter);

/// Writes to standard error, with a progress bar if that is a terminal.
class ConsoleLog : public Log {
 public:
  /// A quiet one shows only warnings and errors.
  explicit ConsoleLog(bool isQuiet);
  ~ConsoleLog() override { clearBar(); }

  void inform(const std::string& message) override;
  void warn(const std::string& message) override;
  void showStep(const std::string& message) override;
  bool showProgress(double percent) override;
  void noteLastStep() override;
  void showError(const std::string& message);

 private:
  void print(const std::string& message);
  void clearBar();

  bool isQuiet_;
  bool hasBar_;
  std::string step_;
  int shownPercent_ = -1;
  std::size_t shownWidth_ = 0;
};

}  // namespace convex_cover
