#pragma once

#include "ogr/writing/layer_writer.h"

namespace convex_cover {

/// Fails unless the layer has every row that was written. Warns if its values, its coordinates or
/// its CRS differ. Takes the last 30% of the phase.
void checkLayer(OGRLayerH layer, const WrittenLayer& written, const Destination& destination,
                Progress& progress);

/// A format may spell the same system in its own way.
bool isCrsOf(OGRLayerH layer, const Crs& crs);

/// Unless there are no such fields.
void warnOfChangedValues(const Strings& fields, const Destination& destination, Progress& progress);

/// checkLayer() for the one layer of a closed file, and fails if the disk has filled.
void checkFile(const std::string& path, const WrittenLayer& written, const Destination& destination,
               Progress& progress);

}  // namespace convex_cover
