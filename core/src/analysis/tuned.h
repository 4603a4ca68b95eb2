#pragma once

#include <convex_cover/check.h>
#include <convex_cover/separators.h>

#include "support/tuning.h"

// The public functions on finished covers, with the thresholds in the caller's hands.
namespace convex_cover::detail {

std::vector<Separator> separators(const Shapes& shapes, double maxDistance,
                                  const Execution& execution, const Tuning& tuning);

Faults checkCovers(const Shapes& shapes, const Shapes& claimed, const CoverOptions& options,
                   std::span<const std::uint32_t> claimedGroups, const Execution& execution,
                   const Tuning& tuning);

}  // namespace convex_cover::detail
