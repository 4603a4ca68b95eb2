#include <convex_cover/separators.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "analysis/approach.h"
#include "hull/queries.h"
#include "pairs/near_pairs.h"
#include "pairs/tuned_separators.h"

namespace convex_cover {
namespace detail {
namespace {

Separator separatorOf(std::uint32_t first, std::uint32_t second, std::span<const Ring> rings,
                      double reach) {
  const FlatOutline a = outlineOf(rings[first]);
  const FlatOutline b = outlineOf(rings[second]);
  const Approach approach = closestApproach(a, b, reach);
  const Point middle = approach.middle;
  Point along{-approach.normal.y, approach.normal.x};
  if (along < Point{0, 0}) along = {-along.x, -along.y};

  // How far each set's shadow on the line runs from the middle.
  const Point normal = std::max(approach.normal, Point{-approach.normal.x, -approach.normal.y});
  const auto shadow = [&](const FlatOutline& hull) {
    const auto offset = [&](Side side) {
      const Point p = extremeCorner(hull, side, {0, 0}, normal);
      return (p.x - middle.x) * along.x + (p.y - middle.y) * along.y;
    };
    return std::pair<double, double>(std::minmax(offset(kLower), offset(kUpper)));
  };
  const auto [aLow, aHigh] = shadow(a);
  const auto [bLow, bHigh] = shadow(b);
  const double gap = std::min(approach.distance, reach);
  double low = std::max(aLow, bLow);
  double high = std::min(aHigh, bHigh);
  const double shortfall = std::max(0.0, gap - (high - low));
  low -= shortfall / 2;
  high += shortfall / 2;
  return {first,
          second,
          {middle.x + low * along.x, middle.y + low * along.y},
          {middle.x + high * along.x, middle.y + high * along.y},
          gap};
}

}  // namespace

std::vector<Separator> separators(const Shapes& shapes, double maxDistance,
                                  const Execution& execution, const Tuning& tuning) {
  if (!std::isfinite(maxDistance) || maxDistance < 0) {
    throw std::invalid_argument("the distance must be finite and at least 0");
  }
  ThreadTeam team(execution);
  team.beginPhase(0.6, shapes.size());
  const std::vector<Keyed> pairs = nearPairs(shapes.rings(), maxDistance, tuning, team);
  team.beginPhase(1, pairs.size());
  std::vector<Separator> lines(pairs.size());
  team.forSlices(pairs.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      lines[i] = separatorOf(pairs[i].key, pairs[i].index, shapes.rings(), maxDistance);
    }
    team.advance(end - begin);
  });
  return lines;
}

}  // namespace detail

std::vector<Separator> separators(const Shapes& shapes, double maxDistance,
                                  const Execution& execution) {
  return detail::separators(shapes, maxDistance, execution, {});
}

}  // namespace convex_cover
