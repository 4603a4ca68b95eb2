#include <convex_cover/separators.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "analysis/ring_index.h"
#include "hull/constructions.h"
#include "hull/distance.h"

namespace convex_cover {
namespace {

using namespace detail;

struct Approach {
  Point corner;   ///< Of one set.
  Point nearest;  ///< On the other.
  Point normal;   ///< A unit vector along the line between them.
  double distance = HUGE_VAL;
};

Point unit(double x, double y) {
  const double length = std::hypot(x, y);
  return {x / length, y / length};
}

Approach closestApproach(const FlatOutline& a, const FlatOutline& b, double reach) {
  Approach best{};
  const auto consider = [&](Point p, Point from, Point to) {
    Approach approach{p, nearestPoint(p, from, to), {}, 0};
    if (dot(from, to, from, p) > 0 && dot(from, to, to, p) < 0) {
      // The edge gives the direction and the distance better than the rounded foot does.
      approach.normal = unit(from.y - to.y, to.x - from.x);
      approach.distance =
          std::abs(approach.normal.x * (p.x - from.x) + approach.normal.y * (p.y - from.y));
    } else {
      approach.normal = unit(p.x - approach.nearest.x, p.y - approach.nearest.y);
      approach.distance = std::hypot(p.x - approach.nearest.x, p.y - approach.nearest.y);
    }
    if (approach.distance < best.distance) best = approach;
    return false;
  };
  a.size <= b.size ? anyApproach(a, b, reach, consider) : anyApproach(b, a, reach, consider);
  return best;
}

Separator separatorOf(std::uint32_t first, std::uint32_t second, std::span<const Ring> rings,
                      double reach) {
  const FlatOutline a = outlineOf(rings[first]);
  const FlatOutline b = outlineOf(rings[second]);
  const Approach approach = closestApproach(a, b, reach);
  const Point middle{approach.corner.x / 2 + approach.nearest.x / 2,
                     approach.corner.y / 2 + approach.nearest.y / 2};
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
                                  const Execution& execution) {
  if (!std::isfinite(maxDistance) || maxDistance < 0) {
    throw std::invalid_argument("the distance must be finite and at least 0");
  }
  const std::span<const Ring> rings = shapes.rings();
  ThreadTeam team(execution);
  const RingIndex index(rings, team);
  team.beginPhase(1, rings.size());
  std::vector<std::vector<Separator>> slices(rings.size() / ThreadTeam::kSlice + 1);
  team.forSlices(rings.size(), [&](std::size_t begin, std::size_t end) {
    CancelPoller poller(team);
    std::vector<Separator>& found = slices[begin / ThreadTeam::kSlice];
    for (std::uint32_t first = begin; first < end; ++first) {
      const std::size_t before = found.size();
      const FlatOutline a = outlineOf(rings[first]);
      index.any(Box::of(rings[first]).reach(maxDistance), poller, [&](std::uint32_t second) {
        const FlatOutline b = outlineOf(rings[second]);
        if (second <= first || !areWithin(a, b, maxDistance)) return false;
        if (meets(a, b)) throw std::invalid_argument("two of the shapes meet");
        found.push_back(separatorOf(first, second, rings, maxDistance));
        return false;
      });
      std::ranges::sort(found.begin() + before, found.end(), {}, &Separator::second);
    }
    team.advance(end - begin);
  });
  std::vector<Separator> all;
  for (const auto& slice : slices) all.insert(all.end(), slice.begin(), slice.end());
  return all;
}

}  // namespace convex_cover
