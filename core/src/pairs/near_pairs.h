#pragma once

#include <convex_cover/detail/ring_store.h>

#include <vector>

#include "support/sorting.h"
#include "support/tuning.h"

namespace convex_cover::detail {

/// The K pairs of rings that are at most `distance` apart, as key < index, in order. It takes
/// O(N + (n + K) log² N) time; docs/algorithm.md has the proof. Throws std::invalid_argument if
/// two meet. Advances the team by at most one for each ring.
std::vector<Keyed> nearPairs(std::span<const Ring> rings, double distance, const Tuning& tuning,
                             ThreadTeam& team);

}  // namespace convex_cover::detail
