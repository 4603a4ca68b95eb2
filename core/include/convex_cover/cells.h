#pragma once

#include <convex_cover/route.h>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace convex_cover {

struct CellOptions {
  /// The margins and the boundary. With no boundary, the cells fill the bounding box of the
  /// obstacles with their margins, and a sixteenth of its longer side all round.
  RouterOptions space = {};

  /// Free space this near to an obstacle's margin, or to the boundary, may be in no cell.
  double tolerance = 0;

  /// The most corners in a cell. At least 3.
  std::size_t maxCorners = std::numeric_limits<std::size_t>::max();
};

/// An edge that two cells share. The one with the lower number is on its left.
struct Portal {
  std::uint32_t left;
  std::uint32_t right;
  Point from;
  Point to;
};

struct Cells {
  /// Convex, counter-clockwise from the least corner, and in the order of their corners.
  Geometries polygons;

  /// For each, a number from 0 that it shares with just those that portals lead to.
  std::vector<std::uint32_t> regionOf;

  std::vector<Portal> portals;  ///< In the order of their cells.
};

/// Few convex cells that fill the free space, and overlap neither each other nor an obstacle. They
/// are the same for any order of the obstacles. Throws as Router does.
Cells freeCells(const Geometries& obstacles, const CellOptions& options,
                const Execution& execution = {});

}  // namespace convex_cover
