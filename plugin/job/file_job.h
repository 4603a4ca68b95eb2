#pragma once

#include "job/job.h"

// A job from a host whose values are all text, and whose layers are those that GDAL opens.
namespace convex_cover {

/// What GDAL's programs take for their input and their output. These apply to INPUT and OUTPUT.
struct FileOptions {
  std::string inputLayer;
  std::string where;
  std::string box;  ///< XMIN,YMIN,XMAX,YMAX
  Strings openOptions;
  std::string format;
  std::string outputLayer;
  Strings datasetOptions;
  Strings layerOptions;
  unsigned threads = 0;
  bool overwrites = false;
};

/// Lets a host put a file in the place of a name that only it understands.
struct Redirection {
  std::function<void(LayerAddress&)> ofInput;
  std::function<void(Destination&)> ofOutput;
};

/// `texts` are by parameter. Fails for a value that makes no sense, or an unsafe output.
Job fileJob(const Tool& tool, const std::multimap<std::string, std::string>& texts,
            const FileOptions& options, const Redirection& redirection = {});

}  // namespace convex_cover
