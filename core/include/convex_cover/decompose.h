#pragma once

#include <convex_cover/cover.h>
#include <convex_cover/geometries.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

namespace convex_cover {

struct DecomposeOptions {
  /// No point of a piece is farther than this from the shapes with their margin. May be infinite.
  double tolerance = 0;

  /// As in CoverOptions.
  double margin = 0;
  int segments = 5;
  std::span<const double> margins = {};

  /// Null, or what no piece may reach except where a shape with its margin does.
  const Geometries* keepClear = nullptr;

  /// The most corners in a piece. At least 3.
  std::size_t maxCorners = std::numeric_limits<std::size_t>::max();
};

struct Decomposition {
  /// What cover() gives for the same shapes and margins.
  Covers covers;

  /// Polygons, ordered by cover and then by their corners. The members of a piece are the shapes
  /// whose inside, with the margin, it overlaps: at least one.
  Covers pieces;

  /// Of each piece: its cover. It leaves that only to meet the cap.
  std::vector<std::uint32_t> coverOf;

  /// The shapes that have neither area nor margin, and so are in no piece. Rising.
  std::vector<std::uint32_t> skipped;

  /// The geometries to keep clear that a shape with its margin reaches. Rising.
  std::vector<std::uint32_t> reached;

  /// How far at most the rounding of crossings took a piece past the shapes with their margin.
  double drift = 0;
};

/// Convex pieces that do not overlap, hold every shape with its margin, and meet the limits. A
/// cover that meets them is one piece. They are few, and the same for any order of the shapes.
/// Where edges cross, the corner is rounded away from the shapes. Throws std::invalid_argument as
/// cover() does, TooManyCrossings, std::length_error if one cover has hundreds of millions of
/// vertices, and Cancelled.
Decomposition decompose(const Geometries& shapes, const DecomposeOptions& options,
                        const Execution& execution = {});

}  // namespace convex_cover
