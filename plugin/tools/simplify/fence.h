#pragma once

#include "data/table.h"
#include "tools/outline/fence_file.h"

namespace convex_cover {

/// A file with a zone round each row of `covers`, whose first value is its cover_id, with no more
/// corners than the cover has, or than `cornersIfFlat` for a segment or a point. Its edges are
/// straight in degrees, and hold those that were straight in the covers' CRS. Warns if polygons
/// meet, and fails for one that the edge of the map would cut. Takes the current phase.
std::string drawFence(const Table& covers, const Transform& toWgs84, std::size_t cornersIfFlat,
                      FenceFormat format, Progress& progress);

}  // namespace convex_cover
