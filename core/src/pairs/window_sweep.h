#pragma once

#include "pairs/pair_list.h"

namespace convex_cover::detail {

enum class Axis { kX, kY };

/// Slides a window, two distances wide, along the axis. Adds at least each near pair in which one
/// ring comes closest at a point two distances or more from both its ends on that axis. Needs
/// disjoint rings and a positive distance. O(n + K) tests for K near pairs.
void sweepWindow(Axis axis, PairList& list, ThreadTeam& team);

}  // namespace convex_cover::detail
