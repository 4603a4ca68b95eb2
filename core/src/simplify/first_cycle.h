#pragma once

#include "simplify/ears.h"

namespace convex_cover::detail::simplifying {

/// Sets `cycle` to one of `wanted` lines, or of as few more as will do, with ears of about equal
/// area. It has fewer only if it adds no area. Positions are multiples of `stride`, 1 or kPerEdge.
/// O(k log n) tests of ears for k lines.
void findFirstCycle(const Ears& ears, std::size_t wanted, Position stride, Cycle& cycle);

}  // namespace convex_cover::detail::simplifying
