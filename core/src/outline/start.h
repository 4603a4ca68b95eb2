#pragma once

#include "outline/referee.h"
#include "outline/site.h"

namespace convex_cover::detail::outlining {

/// Where the search starts: the least outlines that meet every limit but those on corners.
struct Start {
  Region region;
  Rules rules;
  std::optional<Point> frameCorner = {};  ///< The least corner of the ring round a fence's world.
  std::optional<Point> home = {};
  std::vector<std::uint32_t> reached = {};
  double cutOffShare = 0;
};

/// The given limits that stand in the way of a move.
std::vector<OutlineConflict::Limit> barriersOf(const FenceOptions& options);

/// Throws OutlineConflict. In a fence, space that the shapes enclose counts as theirs.
Start findStart(const Site& site, const Chart& chart, const FenceOptions& options, bool isFence,
                Pace& pace);

}  // namespace convex_cover::detail::outlining
