#include <convex_cover/simplify.h>

#include "simplify/budget.h"
#include "simplify/cap.h"
#include "simplify/large_hulls.h"

namespace convex_cover {

Covers simplify(const Shapes& shapes, const SimplifyOptions& options, const Execution& execution) {
  namespace steps = detail::simplifying;
  if (options.maxCorners < 3 || options.maxTotalCorners < 3) {
    throw std::invalid_argument("a limit on corners must be at least 3");
  }
  if (options.cornersIfFlat > options.maxTotalCorners) {
    throw std::invalid_argument("a point or a segment must not cost more than the budget");
  }
  const bool hasBudget = options.maxTotalCorners != kNoLimit;
  const bool merges = options.ifBlocked == IfBlocked::kMerge;

  // Besides keeping the gap, this puts the covers in an order that is not the input's.
  Covers start = cover(shapes, {.gap = options.gap}, detail::stepOf(execution, 0, 0.2));
  detail::ThreadTeam team(detail::stepOf(execution, 0.2, 1));
  steps::Layout layout(std::move(start), options.gap, team);
  steps::coarsenLargeHulls(layout, options, team);
  steps::applyCap(layout, options.maxCorners, team, hasBudget ? 0.2 : 0.95);
  if (merges) steps::mergeBlocked(layout, options.maxCorners, team);

  // Merging for one limit may break the other. Each round leaves fewer covers, so the rounds end.
  while (hasBudget) {
    steps::meetBudget(layout, options, team, 0.95);
    steps::retryCap(layout, options.maxCorners, team);
    if (!merges || !steps::mergeBlocked(layout, options.maxCorners, team)) break;
  }
  team.beginPhase(1, 1);
  Covers covers = std::move(layout).finish();
  team.advance(1);
  team.poll();
  return covers;
}

}  // namespace convex_cover
