#pragma once

#include "tools/run.h"

namespace convex_cover {

using Layers = std::vector<std::shared_ptr<Source>>;

/// The CRS that the user gave, if any, replaces theirs if they agree on one. Otherwise it goes to
/// those that have none.
void assignCrs(const Layers& layers, const Crs& given, const Projections& projections);

/// One source of the layers, in the first CRS that they have and with the fields of them all. It
/// adds two: the layer's name, and an ID that starts with it. It may outlive the run.
std::shared_ptr<Source> mergeLayers(Layers layers, Run& run);

}  // namespace convex_cover
