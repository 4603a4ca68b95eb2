#pragma once

#include "merging/partition.h"
#include "support/thread_team.h"

namespace convex_cover::detail {

/// Merges covers that are within the gap, looking only where their corners come close. If two
/// pieces within the gap have corners at most 1.5 gaps apart in x and in y, it makes at least one
/// merge. O(N log N), plus O(N) tests of distance.
void mergeAtCloseCorners(Partition& partition, double gap, ThreadTeam& team);

}  // namespace convex_cover::detail
