#pragma once

#include <convex_cover/execution.h>
#include <convex_cover/shapes.h>

#include <cstdint>
#include <vector>

namespace convex_cover {

/// Two shapes whose hulls share a point.
struct Meeting {
  std::uint32_t first;  ///< Less than `second`.
  std::uint32_t second;
  Point where;  ///< A common point, rounded unless it is a corner.
};

/// Names every shape that meets another in at least one pair, and gives fewer pairs than shapes.
/// Ordered by `first` and `second`. Exact.
std::vector<Meeting> findMeetings(const Shapes& shapes, const Execution& execution = {});

/// An entry of the input or of the claimed covers, and one of its corners that shows the fault.
struct Fault {
  std::uint32_t index;
  Point where;
};

/// All three lists are empty exactly when the claimed covers are the least disjoint convex cover.
struct Faults {
  std::vector<Meeting> meetings;  ///< Between claimed covers.
  std::vector<Fault> uncovered;   ///< Shapes that lie whole in no claimed cover.
  std::vector<Fault> tooLarge;    ///< Claimed covers that lie whole in no true cover.
};

/// Judges the hulls of `claimed`; whether each was convex to begin with is for isConvex. Exact.
Faults checkCovers(const Shapes& shapes, const Shapes& claimed, const Execution& execution = {});

}  // namespace convex_cover
