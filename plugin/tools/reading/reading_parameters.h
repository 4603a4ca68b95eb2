#pragma once

#include "tools/tool.h"

namespace convex_cover {

/// The tool's own parameters, with those that say how to read INPUT put before the outputs.
std::vector<Parameter> withReadingParameters(std::vector<Parameter> parameters);

/// For a tool that cares about the inside of a shape. The readers of geometry_reader.h heed it.
Parameter fillClosedLinesParameter();

}  // namespace convex_cover
