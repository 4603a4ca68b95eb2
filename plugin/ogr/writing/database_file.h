#pragma once

#include "ogr/writing/outputs.h"

namespace convex_cover {

/// A table in a GeoPackage or SQLite file. One that exists may hold anything and be open anywhere,
/// so it is never renamed over: all its new tables go in one transaction.
std::unique_ptr<StagedOutput> stageInDatabase(const Destination& destination,
                                              OutputSession& session);

}  // namespace convex_cover
