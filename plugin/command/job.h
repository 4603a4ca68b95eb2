#pragma once

#include "ogr/reading/layer_address.h"
#include "ogr/writing/destination.h"
#include "tools/tool.h"

namespace convex_cover {

/// One run of a tool, as it was asked for. Nothing in it has been checked.
struct Job {
  const Tool* tool = nullptr;
  std::vector<std::pair<std::string, std::string>> values;  ///< As text, by parameter.
  std::map<std::string, LayerAddress> inputs;
  std::vector<Destination> outputs;
  unsigned threads = 0;
};

struct Outcome {
  std::map<std::string, std::int64_t> figures;
  std::map<std::string, std::string> outputs;  ///< The names to open them by.
};

/// Call it first, with GDAL's configuration options as KEY=VALUE.
void startGdal(const Strings& configuration);

/// An input or output named "-" is GeoJSONSeq on the standard stream.
Outcome runJob(Job job, Log& log);

}  // namespace convex_cover
