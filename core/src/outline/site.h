#pragma once

#include <convex_cover/outline.h>

#include "outline/chart.h"

namespace convex_cover::detail::outlining {

/// A question's areas, in the plane of the shapes. Given a boundary, they hold the world outside it
/// too, and lack the ring round that world.
struct Site {
  Site(const Geometries& shapes, const FenceOptions& options, Pace& pace);

  Region solid;        ///< The shapes with their margins.
  Region inTolerance;  ///< Empty if there is no tolerance, or if it allows nothing.
  bool allowsNothing = false;
};

}  // namespace convex_cover::detail::outlining
