#pragma once

#include <memory>

#include "data/source.h"

namespace convex_cover {

/// The table with a point for each row, from the hinted columns or from those with usual names.
/// Fails if it has rows but no such columns, or if their choice or their numbers are ambiguous.
std::shared_ptr<Source> pointsOfTable(std::shared_ptr<Source> table, const ReadingHints& hints,
                                      const Projections& projections, Progress& progress);

}  // namespace convex_cover
