#pragma once

#include <convex_cover/simplify.h>

#include "support/thread_team.h"

namespace convex_cover::detail::simplifying {

/// Meets the budget and the number of covers, with the cap. Takes the team's progress towards
/// `until`. Throws LimitOutOfReach. docs/algorithm.md describes the search.
Covers meetLimits(const Covers& start, const SimplifyOptions& options, ThreadTeam& team,
                  double until);

}  // namespace convex_cover::detail::simplifying
