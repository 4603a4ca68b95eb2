#pragma once

#include <convex_cover/check.h>

#include "mesh/pace.h"
#include "mesh/region.h"

namespace convex_cover::detail::meshing {

/// The shapes that, with a true circle for their margin, do not lie in the region, its edge
/// included. Rising, and exact. The frame must lie strictly round all.
std::vector<Fault> shapesOutside(const Geometries& shapes, const CoverOptions& margins,
                                 const Region& region, const Box& frame, Pace& pace);

}  // namespace convex_cover::detail::meshing
