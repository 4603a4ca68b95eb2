#include <algorithm>
#include <iostream>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "command/command_line.h"
#include "command/console.h"
#include "command/console_log.h"
#include "command/hosted/hosted_job.h"
#include "command/hosted/package_jobs.h"
#include "command/interruption.h"
#include "command/usage.h"
#include "ogr/projections.h"
#include "support/message.h"

namespace convex_cover {
namespace {

enum ExitCode { kSuccess = 0, kError = 1, kFaultsFound = 2 };

int runCommand(const Strings& words) {
  if (words == Strings{"--hosted"}) runHostedJob();
  if (words == Strings{"--package"}) runPackageJobs();
  Streams streams;
  const std::optional<CommandLine> line = parseCommandLine(words, streams);
  if (!line) return kSuccess;
  ConsoleLog log(line->isQuiet);
  const Tool& tool = line->job.arguments.tool();
  const Results results = runJob(line->job, OgrProjections(), log).results;
  streams.flush();
  if (line->printsJson) std::cout << scalarsOf(tool, results.scalars).dump(2) << '\n';
  const bool hasFaults = std::ranges::any_of(tool.scalars, [&](const Scalar& scalar) {
    return scalar.isVerdict && results.scalars.at(scalar.name) == 0;
  });
  return hasFaults ? kFaultsFound : kSuccess;
}

}  // namespace
}  // namespace convex_cover

int main(int argc, char** argv) {
  using namespace convex_cover;
#ifdef __GLIBC__
  // Otherwise the blocks that a growing list leaves behind stay with the process.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_TRIM_THRESHOLD, 2 << 20);
#endif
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
