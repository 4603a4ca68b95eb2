#pragma once

#include "merging/partition.h"
#include "support/thread_team.h"
#include "support/tuning.h"

namespace convex_cover::detail {

/// Merges until the covers are disjoint, in O(N log² N) time and O(N) space whatever the input;
/// docs/algorithm.md has the proof. Needs a partition that has just started. With a gap it also
/// merges the covers within it that become neighbours on the sweep line. Advances the team by one
/// for each piece.
void sweep(Partition& partition, double gap, const Tuning& tuning, ThreadTeam& team);

}  // namespace convex_cover::detail
