#pragma once

#include <convex_cover/execution.h>
#include <convex_cover/shapes.h>

#include <cstdint>
#include <vector>

namespace convex_cover {

/// A stretch of the line that parts two convex shapes by the widest margin. It runs as far as the
/// two face each other, and is at least `gap` long.
struct Separator {
  std::uint32_t first;  ///< Less than `second`.
  std::uint32_t second;
  Point from;
  Point to;
  double gap;  ///< The distance between the two.
};

/// One separator for each pair at most `maxDistance` apart, ordered by `first` and `second`. The
/// pairs are chosen exactly; the line and its gap are rounded. The shapes must be disjoint (see
/// findMeetings): throws std::invalid_argument otherwise, or for a negative distance. It takes
/// O((N + K) log² N) time for N corners and K separators.
std::vector<Separator> separators(const Shapes& shapes, double maxDistance,
                                  const Execution& execution = {});

}  // namespace convex_cover
