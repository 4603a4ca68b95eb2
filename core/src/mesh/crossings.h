#pragma once

#include <span>

#include "mesh/pace.h"
#include "mesh/region.h"

namespace convex_cover::detail::meshing {

enum class FillRule { kEvenOdd, kPositive };

/// Estimates from a sample of the edges how often the rings cross, in about linear time. It is 0 if
/// they are too few to matter. Throws TooManyCrossings if the outline of what they fill would have
/// more than the limit, or than the memory that the system allows can hold.
double requireFewCrossings(std::span<const Rings> all, FillRule rule, Pace& pace);
double requireFewCrossings(std::span<const Region> regions, Pace& pace);

}  // namespace convex_cover::detail::meshing
