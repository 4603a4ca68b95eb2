#pragma once

#include "tools/tool.h"

namespace convex_cover {

/// The tool's own parameters, with those that say how to read INPUT put before the outputs.
std::vector<Parameter> withReadingParameters(std::vector<Parameter> parameters);

}  // namespace convex_cover
