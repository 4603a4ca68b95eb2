#pragma once

#include <convex_cover/execution.h>
#include <convex_cover/geometries.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <stdexcept>
#include <vector>

namespace convex_cover {

/// A plane in which the result's edges are straight and its corners have integer coordinates, such
/// as longitudes and latitudes in steps of 10^-7 degrees.
struct OutlineGrid {
  /// Moves points there from the plane of the shapes, smoothly, and to less than 10^13 from 0.
  std::function<void(std::span<Point>)> project;

  /// No corner lies farther from 0 along either axis.
  Point reach{1e15, 1e15};

  /// Room to leave round the shapes, in their own plane, for errors before and after the search.
  double slack = 0;
};

struct OutlineOptions {
  static constexpr std::size_t kAny = std::numeric_limits<std::size_t>::max();

  /// The budget, holes included. The result has the least area that the search finds within it.
  std::size_t maxTotalCorners = kAny;

  /// No point of an outline is farther than this from the shapes with their margin. With no budget,
  /// the result has the fewest corners that the search finds.
  double tolerance = std::numeric_limits<double>::infinity();

  std::size_t maxOutlines = kAny;
  std::size_t maxRingCorners = kAny;
  double gap = 0;  ///< Outlines are more than this apart.
  bool allowHoles = false;

  /// As in CoverOptions.
  double margin = 0;
  int segments = 5;
  std::span<const double> margins = {};

  /// Null, or what no outline may reach except where a shape with its margin does.
  const Geometries* keepClear = nullptr;

  std::optional<OutlineGrid> grid = {};
};

struct Outline {
  /// Rings that are not closed, each from its least corner: the shell, counter-clockwise, and then
  /// the holes, clockwise. They are on the grid, if there is one.
  std::vector<Point> corners;
  std::vector<std::uint32_t> ringEnds;

  std::vector<std::uint32_t> members;  ///< The shapes in it. Rising.
  double shapeArea = 0;                ///< Of their union with the margins, in their own plane.
};

struct Outlines {
  std::vector<Outline> polygons;  ///< In the order of their first corners.

  /// The geometries to keep clear that a shape with its margin reaches. Rising.
  std::vector<std::uint32_t> reached;
};

/// The limits cannot all hold, as far as the search finds.
class OutlineConflict : public std::runtime_error {
 public:
  enum class Limit {
    kTotalCorners,
    kRingCorners,
    kOutlines,
    kGap,
    kNoHoles,
    kGrid,
    kTolerance,
    kKeepClear,
    kHome,
    kBoundary,
    kReach
  };

  OutlineConflict(Limit toEase, std::vector<Limit> others, double easedValue = 0)
      : std::runtime_error("the limits of the outlines conflict"),
        limit(toEase),
        against(std::move(others)),
        value(easedValue) {}

  Limit limit;  ///< The one to ease.
  std::vector<Limit> against;
  /// For a count, the gap or the tolerance: one that ends this conflict, even if rounded to three
  /// digits. For holes against the tolerance: a tolerance.
  double value;

  std::optional<Point> place;  ///< Of something to keep clear that is walled in. On the grid.
};

/// Valid polygons that do not touch, hold every shape with its margin, and meet the limits, all
/// exactly. No corner that it constructs is sharper than 10 degrees, and no bridge is over 20 times
/// as long as it is wide, unless the limits leave no other way. The order of the shapes changes
/// nothing. Throws OutlineConflict, Cancelled, and std::invalid_argument for an option out of range
/// or for coordinates whose largest is not between 10^-100 and 10^100, or 0.
Outlines outline(const Geometries& shapes, const OutlineOptions& options,
                 const Execution& execution = {});

struct FenceOptions {
  OutlineOptions limits;  ///< It must not allow holes. The inclusion zone's corners count.
  const Geometries* boundary = nullptr;      ///< Null, or polygons to stay inside.
  std::optional<Point> home = {};            ///< In the plane of the shapes. It stays free.
  double boundaryMargin = 0;                 ///< To keep from the edge of the boundary's union.
  const Geometries* boundaryCuts = nullptr;  ///< Null, or polygons that count as outside it.
};

struct Fence {
  Outlines exclusions;

  /// Given a boundary: a polygon within it, round the free space that the home lies in. Its members
  /// are the shapes that it leaves outside, and its shapeArea is what they leave of the boundary.
  std::optional<Outline> inclusion;

  Point home{};  ///< The one given, or else a free point far from the zones. On the grid, if any.

  double cutOffShare = 0;  ///< Of the free area in the boundary, that the home has no way to.
};

/// outline() for a geofence, in which the world outside the boundary is one more shape. The free
/// space that is left is connected.
Fence fence(const Geometries& shapes, const FenceOptions& options, const Execution& execution = {});

}  // namespace convex_cover
