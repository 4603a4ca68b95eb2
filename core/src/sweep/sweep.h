#pragma once

#include "merging/partition.h"
#include "support/thread_team.h"
#include "support/tuning.h"

namespace convex_cover::detail {

/// Merges until the covers are more than the gap apart, in O(N) space and O(N log² N) time whatever
/// the input, or O(N log³ N) with a gap; docs/algorithm.md has the proof. Needs a partition that
/// has just started. Advances the team by one for each atom.
void sweep(Partition& partition, double gap, const Tuning& tuning, ThreadTeam& team);

}  // namespace convex_cover::detail
