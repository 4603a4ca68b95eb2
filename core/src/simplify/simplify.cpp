#include <convex_cover/simplify.h>

#include "simplify/cap.h"
#include "simplify/large_hulls.h"
#include "simplify/planner.h"
#include "simplify/search.h"

namespace convex_cover {
namespace detail::simplifying {
namespace {

void validate(const SimplifyOptions& options) {
  if (options.maxCorners < 3 || options.maxTotalCorners < 3) {
    throw std::invalid_argument("a limit on corners must be at least 3");
  }
  if (options.maxCovers < 1) throw std::invalid_argument("a limit on covers must be at least 1");
  if (options.cornersIfFlat > options.maxTotalCorners) {
    throw std::invalid_argument("a point or a segment must not cost more than the budget");
  }
}

bool isWithinLimitsForAll(const Covers& covers, const SimplifyOptions& options) {
  std::size_t total = 0;
  for (std::size_t i = 0; i < covers.size(); ++i)
    total += costOf(covers.corners(i).size(), options);
  return total <= options.maxTotalCorners && covers.size() <= options.maxCovers;
}

Covers meetCap(const Covers& start, const SimplifyOptions& options, ThreadTeam& team) {
  Layout layout(start, options.gap, scaleOf(start), team);
  coarsenLargeHulls(layout, {options}, team);
  applyCaps(layout, {options}, team, 0.95);
  if (options.ifBlocked == IfBlocked::kMerge) mergeBlocked(layout, options, team);
  return std::move(layout).finish();
}

}  // namespace
}  // namespace detail::simplifying

Covers simplify(const Shapes& shapes, const SimplifyOptions& options, const Execution& execution) {
  namespace steps = detail::simplifying;
  steps::validate(options);
  // Besides keeping the gap, this puts the covers in an order that is not the input's.
  const Covers start = cover(shapes, {.gap = options.gap}, detail::stepOf(execution, 0, 0.2));
  detail::ThreadTeam team(detail::stepOf(execution, 0.2, 1));
  Covers covers = steps::isWithinLimitsForAll(start, options)
                      ? steps::meetCap(start, options, team)
                      : steps::meetLimits(start, options, team, 0.95);
  team.beginPhase(1, 1);
  team.advance(1);
  team.poll();
  return covers;
}

}  // namespace convex_cover
