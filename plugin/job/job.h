#pragma once

#include <any>

#include "ogr/reading/layer_address.h"
#include "ogr/writing/outputs.h"
#include "tools/arguments.h"

namespace convex_cover {

struct OpenInput {
  std::shared_ptr<Source> source;
  Places storage;  ///< All that it is read from.
};

using Input = std::function<OpenInput(const std::string& parameter, ReadingHints, Progress&)>;

/// A file, or whatever else GDAL opens.
Input fileInput(LayerAddress address);

/// One run of a tool, as a host asks for it.
struct Job {
  explicit Job(const Tool& tool) : arguments(tool) {}

  Arguments arguments;
  std::map<std::string, Input> inputs;  ///< By parameter.
  std::vector<Output> outputs;
  std::set<std::string> keptTables;  ///< Outputs that are not written: the host reads them later.
  unsigned threads = 0;              ///< 0 for one on each processor.
  std::any* memory = nullptr;        ///< See Run::memory.
};

struct Outcome {
  Results results;
  std::map<std::string, std::string> written;  ///< The name to open each output by.
};

/// The one order of a run: open the inputs, guard them against the outputs, compute, and write.
Outcome runJob(const Job& job, const Projections& projections, Log& log);

}  // namespace convex_cover
