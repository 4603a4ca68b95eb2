#pragma once

#include "support/scene.h"

namespace convex_cover::testing {

/// The least area that a polygon of `corners` corners round a fat convex one has. It tries every
/// choice from the edges' directions and many more, then turns the sides of the best few freely.
double slowLeastArea(const Vertices& convex, int corners);

}  // namespace convex_cover::testing
