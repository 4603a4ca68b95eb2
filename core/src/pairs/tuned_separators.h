#pragma once

#include <convex_cover/separators.h>

#include "support/tuning.h"

namespace convex_cover::detail {

/// separators(), with the thresholds in the caller's hands.
std::vector<Separator> separators(const Shapes& shapes, double maxDistance,
                                  const Execution& execution, const Tuning& tuning);

}  // namespace convex_cover::detail
