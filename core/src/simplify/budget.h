#pragma once

#include <convex_cover/simplify.h>

#include "simplify/layout.h"

namespace convex_cover::detail::simplifying {

/// Drops corners and merges covers, the least area for a corner first, until the outlines are
/// within the budget. Takes the team's progress to `until`. Throws LimitOutOfReach.
void meetBudget(Layout& layout, const SimplifyOptions& options, ThreadTeam& team, double until);

}  // namespace convex_cover::detail::simplifying
