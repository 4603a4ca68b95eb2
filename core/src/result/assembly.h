#pragma once

#include <convex_cover/cover.h>

#include "merging/atoms.h"
#include "merging/merge_forest.h"
#include "support/thread_team.h"

namespace convex_cover::detail {

/// Puts the covers, whose corners are in `store` or in the shapes, in their final order and lists
/// their members. `shapes` may have been emptied if none has a minus zero.
Covers assemble(Atoms covers, RingStore store, const MergeForest& forest, std::vector<Merge> merges,
                const Shapes& shapes, const CoverOptions& options, ThreadTeam& team);

}  // namespace convex_cover::detail
