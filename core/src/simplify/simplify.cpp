#include <convex_cover/simplify.h>

#include "simplify/cap.h"
#include "simplify/members.h"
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
  applyCaps(layout, {options}, team, 0.95);
  if (options.ifBlocked == IfBlocked::kMerge) mergeBlocked(layout, options, team);
  return std::move(layout).finish();
}

/// The start keeps the gap, and is in an order that is not the input's.
Covers simplifyFrom(const Covers& start, const SimplifyOptions& options,
                    const Execution& execution) {
  validate(options);
  ThreadTeam team(stepOf(execution, 0.2, 1));
  Covers covers = isWithinLimitsForAll(start, options) ? meetCap(start, options, team)
                                                       : meetLimits(start, options, team, 0.95);
  team.beginPhase(1, 1);
  team.advance(1);
  team.poll();
  return covers;
}

}  // namespace
}  // namespace detail::simplifying

Covers simplify(const Shapes& shapes, const SimplifyOptions& options, const Execution& execution) {
  const Covers start = cover(shapes, {.gap = options.gap}, detail::stepOf(execution, 0, 0.2));
  return detail::simplifying::simplifyFrom(start, options, execution);
}

Covers simplifyCovers(const Covers& covers, const SimplifyOptions& options,
                      const Execution& execution) {
  namespace steps = detail::simplifying;
  const Covers start = steps::coverAgain(covers, options.gap, detail::stepOf(execution, 0, 0.2));
  return steps::simplifyFrom(start, options, execution);
}

}  // namespace convex_cover
