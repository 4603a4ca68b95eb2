#pragma once

#include "pairs/pair_list.h"

namespace convex_cover::detail {

/// A ring's key corners are those where its boundary turns to, from or past a diagonal: at most
/// eight. Adds the near pairs that have key corners within five distances in x and in y. That takes
/// O(n + K) tests if there are K near pairs in all.
void pairKeyCorners(PairList& list, ThreadTeam& team);

}  // namespace convex_cover::detail
