#pragma once

#include "tools/tool.h"

namespace convex_cover {

/// Whether an open option sets the parameter. The main input is the dataset, and tables are layers.
bool isOpenOption(const Parameter& parameter);

/// The XML that GDAL checks open options against, and prints. Tools that share a name share its
/// entry.
std::string openOptionList();

}  // namespace convex_cover
