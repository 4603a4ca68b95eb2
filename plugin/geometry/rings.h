#pragma once

#include <utility>

#include "geometry/wkb_reader.h"

// What has an inside, though the even-odd rule would fill none.
namespace convex_cover {

/// Whether it is a line that ends where it starts, and goes round some area.
bool isClosedLine(const Parts& parts, const Part& part);

/// Makes a polygon of each.
void fillClosedLines(Parts& parts);

struct Mending {
  bool isSolid = false;     ///< Rings that cancelled were a solid's faces, and are now polygons.
  bool hadRepeats = false;  ///< A ring was there twice, or went round twice, and now counts once.

  /// The ends of each upright face that stands by itself. The others are dropped.
  std::vector<std::pair<Point, Point>> walls;
};

/// Rewrites the polygons of one feature so that they fill its footprint. Those with no edge in
/// common stay as they are. O(n log n).
Mending mendRings(Parts& parts);

/// Whether a ring goes twice round some place, or all rings cancel. It looks along three lines
/// across the polygon, so it may miss a small place.
bool seemsHollow(const Parts& parts, const Part& polygon);

}  // namespace convex_cover
