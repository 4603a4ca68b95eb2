#pragma once

#include "data/source.h"

namespace convex_cover {

/// For a layer of covers or pieces that is to stand for all obstacles. It reads the layer again,
/// and warns if gaps in cover_id or in source_ids show that some are missing. Returns whether it
/// did.
bool warnOfMissingCovers(Source& source, Progress& progress);

}  // namespace convex_cover
