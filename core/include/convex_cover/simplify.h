#pragma once

#include <convex_cover/cover.h>

#include <cstddef>
#include <stdexcept>

namespace convex_cover {

inline constexpr std::size_t kNoLimit = SIZE_MAX;

/// What becomes of a cover that cannot meet the cap without meeting a neighbour.
enum class IfBlocked {
  kKeep,  ///< It stays over the cap, with as few corners as fit.
  kMerge  ///< It merges with neighbours until it meets the cap.
};

struct SimplifyOptions {
  /// The cap on the corners of one cover. At least 3.
  std::size_t maxCorners = kNoLimit;
  IfBlocked ifBlocked = IfBlocked::kKeep;

  /// The budget for all covers together. At least 3. Covers lose corners or merge to meet it.
  std::size_t maxTotalCorners = kNoLimit;

  /// The results are more than this far apart. Shapes that are no further apart merge first.
  double gap = 0;

  /// What a point or a segment costs of the budget, for a consumer that must make a polygon of it.
  /// At most the budget; 0 means its own corners.
  std::size_t cornersIfFlat = 0;

  /// The most covers. At least 1. They merge to meet it, where that adds the least area.
  std::size_t maxCovers = kNoLimit;
};

/// The corners that a limit calls for would lie beyond the largest double.
class LimitOutOfReach : public std::range_error {
 public:
  LimitOutOfReach() : std::range_error("fewer corners would lie past the largest number") {}
};

/// Fewer covers or fewer corners, and as little more area as the search finds. Each is convex,
/// holds its members, and is more than the gap from the rest: all three exactly. The result is the
/// same for any order of the shapes, and records no merges. Shapes that meet are merged first, as
/// by cover(). Throws std::invalid_argument for a bad option, LimitOutOfReach and Cancelled.
Covers simplify(const Shapes& shapes, const SimplifyOptions& options,
                const Execution& execution = {});

/// The same for what cover() gave, with any options. The members are still its shapes.
Covers simplifyCovers(const Covers& covers, const SimplifyOptions& options,
                      const Execution& execution = {});

}  // namespace convex_cover
