#pragma once

#include "simplify/cap.h"

namespace convex_cover::detail::simplifying {

/// Every neighbour of a cover may cost a walk round its hull. So this replaces each hull of very
/// many corners by a polygon round it, which still has far more than its cap will leave. In the
/// open that adds about 3 millionths to its area at most. Needs outlines that are still the hulls.
void coarsenLargeHulls(Layout& layout, const Caps& caps, ThreadTeam& team);

}  // namespace convex_cover::detail::simplifying
