#pragma once

#include <convex_cover/check.h>

#include "support/thread_team.h"
#include "support/tuning.h"

namespace convex_cover::detail {

/// For each of `inner` that lies whole in none of `outer`, a fault at its first corner that lies in
/// none, or else at its very first. In no order. O(N log N) for each layer of disjoint rings that
/// it takes to exhaust `outer`.
std::vector<Fault> findUncontained(std::span<const Ring> inner, std::span<const Ring> outer,
                                   const Tuning& tuning, ThreadTeam& team);

}  // namespace convex_cover::detail
