#pragma once

#include <optional>

#include "command/job.h"

namespace convex_cover {

struct CommandLine {
  Job job;
  bool isQuiet = false;
  bool printsJson = false;
};

/// `words` follow the program's name. Nothing if they only asked for help, which is then printed.
/// Fails for words that make no sense.
std::optional<CommandLine> parseCommandLine(const Strings& words);

}  // namespace convex_cover
