#pragma once

#include "ogr/writing/outputs.h"

// Outputs that are written beside their place, and then renamed to it.
namespace convex_cover {

/// In any format but GeoPackage and SQLite.
std::unique_ptr<StagedOutput> stageFile(const Destination& destination, OutputSession& session);
std::unique_ptr<StagedOutput> stageDocument(const Destination& destination, OutputSession& session);

}  // namespace convex_cover
