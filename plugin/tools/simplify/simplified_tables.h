#pragma once

#include "tools/cover/cover_tables.h"

namespace convex_cover {

/// What simplifying made of the least covers.
struct Change {
  struct Totals {
    std::size_t covers = 0;
    std::size_t corners = 0;
    double area = 0;
  };

  /// Both have the same shapes as their members.
  Change(const Covers& least, const Covers& simplified, std::size_t shapeCount, std::size_t cap);

  Totals before;
  Totals after;
  std::size_t overCapCount = 0;
  std::size_t mostMerged = 0;      ///< The most least covers in one result.
  std::vector<double> addedAreas;  ///< Of each result.
};

/// OUTPUT, with polygons, then segments, then points; LINKS; and HALF_PLANES.
Tables simplifiedTables(const std::shared_ptr<const CoverTables>& plain, const Change& change,
                        std::size_t cap);

}  // namespace convex_cover
