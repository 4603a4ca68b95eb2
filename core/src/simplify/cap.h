#pragma once

#include "simplify/layout.h"

// The cap on the corners of one cover.
namespace convex_cover::detail::simplifying {

/// Gives each cover an outline within the cap, or with as few corners as fit. Needs outlines that
/// are still the hulls. Takes the team's progress to `until`.
void applyCap(Layout& layout, std::size_t cap, ThreadTeam& team, double until);

/// Tries again for each cover that is over the cap, and changes no other.
void retryCap(Layout& layout, std::size_t cap, ThreadTeam& team);

/// Merges covers that are over the cap with neighbours, until none is. Returns whether there were
/// any. Throws LimitOutOfReach.
bool mergeBlocked(Layout& layout, std::size_t cap, ThreadTeam& team);

}  // namespace convex_cover::detail::simplifying
