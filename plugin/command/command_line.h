#pragma once

#include <optional>

#include "command/streams.h"
#include "job/job.h"

namespace convex_cover {

struct CommandLine {
  Job job;
  bool isQuiet = false;
  bool printsJson = false;
};

/// `words` follow the program's name. Nothing if they only asked for help, which is then printed.
/// Fails for words that make no sense. An input or output named "-" goes through `streams`.
std::optional<CommandLine> parseCommandLine(const Strings& words, Streams& streams);

/// Call it first, with GDAL's configuration options as KEY=VALUE.
void startGdal(const Strings& configuration);

}  // namespace convex_cover
