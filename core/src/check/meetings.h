#pragma once

#include <convex_cover/check.h>

#include "support/tuning.h"

namespace convex_cover::detail {

/// Pairs of one group that are within the gap: each shape that is in any such pair is in one of
/// these, and they are fewer than the shapes. Ordered. `groups` is as in CoverOptions.
std::vector<Meeting> nameMeetings(const Shapes& shapes, double gap,
                                  std::span<const std::uint32_t> groups, const Execution& execution,
                                  const Tuning& tuning);

}  // namespace convex_cover::detail
