#include "command/console_log.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "command/interruption.h"
#include "support/message.h"

namespace convex_cover {

std::string optionOf(const std::string& parameter) {
  if (parameter == "INPUT" || parameter == "OUTPUT") return parameter;
  return "--" + replaced(toLower(parameter), "_", "-");
}

ConsoleLog::ConsoleLog(bool isQuiet) : isQuiet_(isQuiet), hasBar_(!isQuiet && isatty(2) != 0) {}

void ConsoleLog::inform(const std::string& message) {
  if (!isQuiet_) print(message);
}

void ConsoleLog::warn(const std::string& message) {
  print("Warning: " + message);
}

void ConsoleLog::showError(const std::string& message) {
  print("Error: " + message);
}

void ConsoleLog::showStep(const std::string& message) {
  step_ = spell(message, optionOf);
  clearBar();
}

bool ConsoleLog::showProgress(double percent) {
  constexpr int kWidth = 25;
  if (hasBar_ && static_cast<int>(percent) != shownPercent_) {
    shownPercent_ = static_cast<int>(percent);
    const int filled = shownPercent_ * kWidth / 100;
    const std::string bar = say("[{}{}] {}% {}", std::string(filled, '#'),
                                std::string(kWidth - filled, '.'), shownPercent_, step_);
    shownWidth_ = characterCount(bar);
    std::fputs(('\r' + bar).c_str(), stderr);
  }
  return !interruption::isRequested();
}

void ConsoleLog::noteLastStep() {
  interruption::ignore();
  clearBar();
}

void ConsoleLog::print(const std::string& message) {
  clearBar();
  // Names and values from a file must not steer the terminal.
  std::string text = spell(message, optionOf);
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t'; }, '?');
  std::fputs((text + '\n').c_str(), stderr);
}

void ConsoleLog::clearBar() {
  if (shownWidth_ > 0) std::fputs(('\r' + std::string(shownWidth_, ' ') + '\r').c_str(), stderr);
  shownWidth_ = 0;
  shownPercent_ = -1;
}

}  // namespace convex_cover
