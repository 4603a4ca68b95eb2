#pragma once

#include <convex_cover/check.h>

#include "support/tuning.h"

namespace convex_cover::detail {

/// checkCovers(), with the thresholds in the caller's hands.
Faults checkCovers(const Shapes& shapes, const Shapes& claimed, const CoverOptions& options,
                   std::span<const std::uint32_t> claimedGroups, const Execution& execution,
                   const Tuning& tuning);

}  // namespace convex_cover::detail
