#pragma once

#include <convex_cover/simplify.h>

#include "simplify/fitter.h"

// The cap on the corners of one cover.
namespace convex_cover::detail::simplifying {

/// The options' cap for all covers, or a lower one for each slot.
struct Caps {
  const SimplifyOptions& options;
  std::span<const std::uint32_t> forEach = {};

  std::size_t operator[](Slot slot) const {
    return forEach.empty() ? options.maxCorners : forEach[slot];
  }

  /// For fewer corners than the cover has now. One that will merge has no use for a near miss.
  CornerGoal goalFor(Slot slot, std::size_t corners) const {
    const bool merges = options.ifBlocked == IfBlocked::kMerge;
    return {(*this)[slot], std::min(corners - 1, merges ? options.maxCorners : kNoLimit)};
  }
};

/// Gives each cover an outline within its cap, or with as few corners as fit. Needs outlines that
/// are still the hulls. Takes the team's progress to `until`.
void applyCaps(Layout& layout, const Caps& caps, ThreadTeam& team, double until);

/// Tries again for each cover that is over the cap, and changes no other.
void retryCap(Layout& layout, const SimplifyOptions& options, ThreadTeam& team);

/// Merges covers that are over the cap with neighbours, until none is. Throws LimitOutOfReach.
void mergeBlocked(Layout& layout, const SimplifyOptions& options, ThreadTeam& team);

}  // namespace convex_cover::detail::simplifying
