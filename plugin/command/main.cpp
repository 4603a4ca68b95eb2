#include <algorithm>
#include <iostream>

#include "command/command_line.h"
#include "command/console.h"
#include "command/console_log.h"
#include "command/hosted/hosted_job.h"
#include "command/interruption.h"
#include "command/usage.h"
#include "layers/message.h"

namespace convex_cover {
namespace {

enum ExitCode { kSuccess = 0, kError = 1, kFaultsFound = 2 };

int runCommand(const Strings& words) {
  if (words == Strings{"--hosted"}) runHostedJob();
  const std::optional<CommandLine> line = parseCommandLine(words);
  if (!line) return kSuccess;
  ConsoleLog log(line->isQuiet);
  const Tool& tool = *line->job.tool;
  const Outcome outcome = runJob(line->job, log);
  if (line->printsJson) std::cout << figuresOf(tool, outcome.figures).dump(2) << '\n';
  const bool hasFaults = std::ranges::any_of(tool.figures, [&](const Figure& figure) {
    return figure.isVerdict && outcome.figures.at(figure.name) == 0;
  });
  return hasFaults ? kFaultsFound : kSuccess;
}

}  // namespace
}  // namespace convex_cover

int main(int argc, char** argv) {
  using namespace convex_cover;
  try {
    interruption::watch();
    return runCommand(startConsole(argc, argv));
  } catch (const Cancelled&) {
    ConsoleLog(false).inform(describeCurrentException());
    return interruption::kExitCode;
  } catch (...) {
    ConsoleLog(false).showError(describeCurrentException());
    return kError;
  }
}
