#pragma once

#include "merging/atoms.h"
#include "merging/merge_forest.h"
#include "support/thread_team.h"

namespace convex_cover::detail {

/// Replaces the atoms' boxes and leaves by those of their least cover by upright boxes that are
/// more than the gap apart, in O(n log n) time and O(n) space. Their rings then mean nothing.
void sweepBoxes(Atoms& atoms, double gap, MergeLog& log, ThreadTeam& team);

}  // namespace convex_cover::detail
