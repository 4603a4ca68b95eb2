#pragma once

#include <convex_cover/cover.h>
#include <convex_cover/execution.h>
#include <convex_cover/geometries.h>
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
/// Ordered by `first` and `second`. Exact. The time is as for checkCovers().
std::vector<Meeting> findMeetings(const Shapes& shapes, const Execution& execution = {});

/// An entry of the input or of the claimed covers, and one of its corners that shows the fault.
struct Fault {
  std::uint32_t index;
  Point where;
};

/// All lists are empty exactly when the claimed covers are what cover() gives.
struct Faults {
  std::vector<Meeting> meetings;  ///< Between claimed covers.
  std::vector<Fault> uncovered;   ///< Shapes that, with the margin, lie whole in no claimed cover.
  std::vector<Fault> tooLarge;    ///< Claimed covers that lie whole in no true cover.

  /// Claimed covers that are apart, but within the gap; `where` is midway. With `meetings` they
  /// name every cover that is within the gap of another.
  std::vector<Meeting> tooClose = {};

  /// If boxes are wanted: claimed covers that lack a corner of their box. The other tests use it.
  std::vector<Fault> notBoxes = {};

  /// How many of `uncovered` belong in a cover that is a segment, or a point.
  std::size_t uncoveredInSegments = 0;
  std::size_t uncoveredInPoints = 0;
};

/// Judges the hulls of `claimed`; whether each was convex to begin with is for isConvex. Exact.
/// It takes the time of cover() if the claimed covers are more than the gap apart, right or wrong.
/// If they pile up, it takes at worst that time for each layer of the pile.
Faults checkCovers(const Shapes& shapes, const Shapes& claimed, const Execution& execution = {});

/// The same for covers made with options. If there are groups, `claimedGroups` has a number for
/// each claimed cover. Throws as cover() does.
Faults checkCovers(const Shapes& shapes, const Shapes& claimed, const CoverOptions& options,
                   std::span<const std::uint32_t> claimedGroups, const Execution& execution = {});

/// In a Fault or a Meeting, for a polygon in a sliver too thin to tell which it is.
inline constexpr std::uint32_t kUnknownPolygon = UINT32_MAX;

struct Breaches {
  std::vector<Fault> uncovered;     ///< Shapes that the polygons together do not hold.
  std::vector<Fault> selfCrossing;  ///< Polygons, as in all below.
  std::vector<Meeting> overlaps;    ///< At least one pair for each area that two share.
  std::vector<Meeting> tooClose;    ///< If there is a gap. Names each polygon that is within it.
  std::vector<Fault> tooFar;        ///< At least one, if any passes the tolerance.
};

/// Judges only what pieces, outlines and simplified covers promise. Of `options` it reads the gap,
/// the margins and the segments. A margin is a true circle. Among the polygons there may be
/// segments and points, which hold only what lies on one of them.
///
/// All is exact but the tolerance, which may be infinite. That is raised to what the widest
/// margin's polygon needs, and then by 2^-20 of itself and 2^-40 of the largest coordinate. Its
/// proof has a budget, and what that leaves open is too far. Throws as decompose() does.
Breaches checkPolygons(const Geometries& shapes, const Geometries& polygons,
                       const CoverOptions& options, double tolerance,
                       const Execution& execution = {});

}  // namespace convex_cover
