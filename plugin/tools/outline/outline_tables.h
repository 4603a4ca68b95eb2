#pragma once

#include "tools/cover/cover_tables.h"
#include "tools/outline/page.h"

namespace convex_cover {

/// One row of OUTPUT.
struct OutlineRow {
  Outline outline;
  double area;
  bool isInclusion = false;

  /// For an inclusion zone, the free area that it leaves outside.
  double addedArea() const {
    return std::max(0.0, isInclusion ? outline.shapeArea - area : area - outline.shapeArea);
  }
};

/// OUTPUT and LINKS. Those of a fence have the field `inclusion`.
Tables outlineTables(std::vector<OutlineRow> rows, CoverTables::Origins origins, const Page& page,
                     bool isFence);

}  // namespace convex_cover
