#pragma once

#include "job/qgis/provider.h"
#include "ogr/writing/outputs.h"
#include "tools/tool.h"

namespace convex_cover::qgis {

/// A file, or a layer whose rows go to the provider. Fails for a place that cannot be written
/// safely. Working it out changes nothing.
Output outputOf(const Parameter& parameter, const OutputFacts& facts, Provider& provider);

}  // namespace convex_cover::qgis
