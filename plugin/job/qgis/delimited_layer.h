#pragma once

#include "job/job.h"
#include "job/qgis/facts.h"

namespace convex_cover::qgis {

/// QGIS's provider of delimited text drops a row of units, and reads 1.500 as 1.5 whatever the
/// decimal mark. For such a layer, this takes what the file says of the fields of margins.
Input withUnitsOfText(Input input, const LayerFacts& layer, const Strings& marginFields);

}  // namespace convex_cover::qgis
