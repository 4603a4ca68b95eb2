#pragma once

#include <convex_cover/simplify.h>

#include "simplify/layout.h"

namespace convex_cover::detail::simplifying {

/// Every neighbour of a cover may cost a walk round its hull. So this replaces each hull of very
/// many corners by a polygon round it, which still has far more than the limits will leave. In the
/// open that adds about 3 millionths to its area at most. Needs outlines that are still the hulls.
void coarsenLargeHulls(Layout& layout, const SimplifyOptions& options, ThreadTeam& team);

}  // namespace convex_cover::detail::simplifying
