#pragma once

#include <cmath>

#include "hull/outline.h"

namespace convex_cover::detail {

/// Where two disjoint sets come closest. Rounded.
struct Approach {
  Point middle;
  Point normal;  ///< A unit vector along the line between them.
  double distance = HUGE_VAL;
};

/// Needs the sets at most `reach` apart. O(log m log n).
Approach closestApproach(const FlatOutline& a, const FlatOutline& b, double reach);

}  // namespace convex_cover::detail
