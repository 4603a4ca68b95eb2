#include <convex_cover/outline.h>

#include <convex_cover/measures.h>
#include <convex_cover/simplify.h>

#include <numeric>

#include "mesh/overlay.h"
#include "outline/descent.h"
#include "outline/start.h"

namespace convex_cover {
namespace detail::outlining {
namespace {

constexpr double kAfterUnion = 0.3;
constexpr double kAfterStart = 0.4;
constexpr double kAfterSearch = 0.97;

void requireSoundOptions(const Geometries& shapes, const OutlineOptions& options) {
  const auto isDistance = [](double value) { return value >= 0 && std::isfinite(value); };
  if (!(options.tolerance >= 0) || !isDistance(options.gap) || !isDistance(options.margin) ||
      !std::ranges::all_of(options.margins, isDistance)) {
    throw std::invalid_argument("the tolerance, the gap and the margins must be at least 0");
  }
  if (!options.margins.empty() && options.margins.size() != shapes.size()) {
    throw std::invalid_argument("there must be one margin for each shape");
  }
  if (options.segments < 1 || options.segments > kMaxSegments) {
    throw std::invalid_argument("the number of segments is out of range");
  }
  if (std::min(options.maxTotalCorners, options.maxRingCorners) < 3 || options.maxOutlines < 1) {
    throw std::invalid_argument("the limits must allow one outline of 3 corners");
  }
}

std::size_t longestRing(const Region& region) {
  std::size_t longest = 0;
  region.rings().forEach(
      [&](std::span<const Point> ring) { longest = std::max(longest, ring.size()); });
  return longest;
}

/// The outlines, without the frame.
Region search(const Site& site, const Start& start, const FenceOptions& options, Pace& pace) {
  using Limit = OutlineConflict::Limit;
  const OutlineOptions& limits = options.limits;
  const bool wantsFewest =
      limits.maxTotalCorners == OutlineOptions::kAny && std::isfinite(limits.tolerance);
  const auto descendFrom = [&](const Region& region, std::size_t budget) {
    Draft draft(region, start.frameCorner, pace);
    if (!site.allowsNothing) {
      descend(draft, start.rules, {budget, limits.maxRingCorners}, pace);
    }
    return draft.region();
  };
  Region best = descendFrom(start.region, wantsFewest ? 0 : limits.maxTotalCorners);

  // The way to the fewest corners is the same for every budget, so the count at its end works.
  if (best.points.size() > limits.maxTotalCorners) best = descendFrom(start.region, 0);

  // A few corners may do better as one convex polygon, for which there is a closer search.
  constexpr std::size_t kFewCorners = 128;
  const auto rankOf = [&](const Region& region) {
    return std::pair(std::max(region.points.size(), limits.maxTotalCorners), areaOf(region));
  };
  const bool isOver = best.points.size() > limits.maxTotalCorners;
  if (!site.allowsNothing && !start.rules.hasBarriers() && !start.rules.hasFrame &&
      (isOver || limits.maxTotalCorners < std::min(kFewCorners, start.region.points.size()))) {
    Shapes hull;
    hull.add(start.region.points);
    if (isOver || area(hull.corners(0)) < areaOf(best)) {
      const Covers fewer =
          simplify(hull, {.maxCorners = std::min(limits.maxTotalCorners, kFewCorners)}, {1});
      const Region ring = Region::ofRing(fewer.corners(0));
      Region convex = descendFrom(
          start.rules.chart.hasGrid() ? start.rules.chart.snapOutwards(ring, pace) : ring,
          limits.maxTotalCorners);
      const bool isOnMap =
          std::ranges::all_of(convex.points, [&](Point p) { return start.rules.chart.reaches(p); });
      if (isOnMap && rankOf(convex) < rankOf(best)) best = std::move(convex);
    }
  }

  std::vector<Limit> against = barriersOf(options);
  if (against.empty()) against.push_back(start.rules.hasFrame ? Limit::kBoundary : Limit::kReach);
  if (best.points.size() > limits.maxTotalCorners) {
    throw OutlineConflict(Limit::kTotalCorners, against, static_cast<double>(best.points.size()));
  }
  if (longestRing(best) > limits.maxRingCorners) {
    throw OutlineConflict(Limit::kRingCorners, against, static_cast<double>(longestRing(best)));
  }
  return inSpatialOrder(best, pace);
}

/// The centre of the largest circle in a free triangle. With no boundary, that may be off to a
/// side.
Point roomiestPlace(const Region& zones, const Walls& walls, const Start& start, Pace& pace) {
  const Chart& chart = start.rules.chart;
  const Box box = Box::of(zones.points);
  const std::array frame = meshing::cornersOf(box.reach(diagonalOf(box) / 8 + 16 * chart.grain()));
  Region region = zones;
  if (start.frameCorner) region.addRing(frame);
  const meshing::Mesh mesh = meshing::triangulate(region, frame, pace);
  std::optional<Point> best;
  std::uint32_t largest = 0;
  for (Id half = 0; half < mesh.size(); ++half) {
    if (!mesh.isFree(half) || !mesh.leadsTriangle(half)) continue;
    pace.step();
    const std::array p{mesh.from(half), mesh.to(half), mesh.vertices[mesh.apex(half)]};
    const std::array sides{lengthOf(p[1] - p[2]), lengthOf(p[2] - p[0]), lengthOf(p[0] - p[1])};
    const double rim = sides[0] + sides[1] + sides[2];
    const std::uint32_t radius =
        roughly(2 * triangleArea(p[0], p[1], p[2]) / rim / diagonalOf(box));
    const Point centre = chart.nearestOnGrid(p[0] + (sides[1] / rim) * (p[1] - p[0]) +
                                             (sides[2] / rim) * (p[2] - p[0]));
    const bool isFree = orient(p[0], p[1], centre) >= 0 && orient(p[1], p[2], centre) >= 0 &&
                        orient(p[2], p[0], centre) >= 0 && !walls.comeWithin({centre, centre}, 0);
    if (isFree && chart.reaches(centre) &&
        (!best || radius > largest || (radius == largest && centre < *best))) {
      best = centre;
      largest = radius;
    }
  }
  if (!best) throw OutlineConflict(OutlineConflict::Limit::kBoundary, {});
  return *best;
}

/// Sorts the rings into polygons, and finds the shapes in each.
Fence assemble(const Region& zones, const Geometries& shapes, const Site& site, const Start& start,
               bool isFence, Pace& pace) {
  const Chart& chart = start.rules.chart;
  const Walls walls(zones);
  const Nesting nesting(zones, walls, pace);
  std::vector<Id> rings(zones.ends.size());
  std::iota(rings.begin(), rings.end(), 0);
  pace.sort(rings, [&](Id a, Id b) {
    return std::pair(nesting.isHole(a), ringOf(zones, a)[0]) <
           std::pair(nesting.isHole(b), ringOf(zones, b)[0]);
  });
  Fence fence;
  if (start.frameCorner) fence.inclusion.emplace();
  std::vector<convex_cover::Outline>& polygons = fence.exclusions.polygons;
  polygons.reserve(rings.size());
  std::vector<convex_cover::Outline*> outlineOfRing(rings.size());
  for (const Id ring : rings) {
    convex_cover::Outline* outline = !nesting.isHole(ring) ? &polygons.emplace_back()
                                     : fence.inclusion     ? &*fence.inclusion
                                                           : outlineOfRing[nesting.parent(ring)];
    outlineOfRing[ring] = outline;
    for (const Point p : ringOf(zones, ring))
      outline->corners.push_back(chart.toGrid(p) + Point{0, 0});
    outline->ringEnds.push_back(outline->corners.size());
  }
  if (fence.inclusion)
    std::reverse(fence.inclusion->corners.begin() + 1, fence.inclusion->corners.end());

  // A vertex of each ring of the solid, and then of each shape, shows the outline that it is in.
  std::vector<Point> places;
  std::vector<double> areas;
  site.solid.rings().forEach([&](std::span<const Point> ring) {
    places.push_back(ring[0]);
    areas.push_back(ringArea(ring));
  });
  const Box bounds = Box::of(site.solid.points);
  std::vector<std::uint32_t> owners;
  for (std::uint32_t shape = 0; shape < shapes.size(); ++shape) {
    const auto add = [&](std::span<const Point> ring) {
      // What lies far outside a boundary may be off the chart.
      places.push_back(bounds.meets(Box::of(ring[0])) ? ring[0] : Point{bounds.minX, bounds.minY});
      owners.push_back(shape);
    };
    if (shapes.ringEnds(shape).empty()) add(shapes.vertices(shape));
    meshing::Rings{shapes.vertices(shape), shapes.ringEnds(shape)}.forEach(add);
  }
  chart.projectPoints(places);
  for (std::size_t i = 0; i < places.size(); ++i) {
    pace.step();
    const Edge place{places[i], places[i]};
    Id ring = kNone;
    const bool isOnEdge = walls.tree().any(place.box(), [&](Id edge) {
      ring = walls.ringOf(edge);
      return comesWithin(place, walls[edge], 0);
    });
    if (!isOnEdge) ring = nesting.ringRound({place});
    if (ring == kNone && !fence.inclusion) {
      if (i < areas.size()) throw std::logic_error("a shape is in no outline");
      continue;  // A hole of one point is nothing, and may lie anywhere.
    }
    convex_cover::Outline& outline = ring == kNone ? *fence.inclusion : *outlineOfRing[ring];
    if (i < areas.size()) {
      outline.shapeArea += areas[i];
    } else if (outline.members.empty() || outline.members.back() != owners[i - areas.size()]) {
      outline.members.push_back(owners[i - areas.size()]);
    }
  }
  if (fence.inclusion) fence.inclusion->shapeArea *= -1;
  if (isFence)
    fence.home = chart.toGrid(start.home ? *start.home : roomiestPlace(zones, walls, start, pace));
  fence.exclusions.reached = start.reached;
  fence.cutOffShare = start.cutOffShare;
  return fence;
}

/// Tries the length that a conflict gives, and eases it further until the conflict ends.
void confirmLength(OutlineConflict& conflict, const Geometries& shapes, FenceOptions options,
                   bool isFence, Pace& pace) {
  using Limit = OutlineConflict::Limit;
  constexpr int kMostTries = 64;
  const bool isGap = conflict.limit == Limit::kGap;
  if (!isGap && conflict.limit != Limit::kTolerance &&
      (conflict.limit != Limit::kNoHoles || conflict.value == 0))
    return;
  for (int tries = 0; tries < kMostTries; ++tries) {
    (isGap ? options.limits.gap : options.limits.tolerance) =
        conflict.value * (isGap ? 1.01 : 0.99);
    try {
      const Site site(shapes, options, pace);
      findStart(site, Chart(options.limits.grid, site.solid), options, isFence, pace);
      return;
    } catch (const OutlineConflict& next) {
      if (next.limit != conflict.limit || next.against != conflict.against) return;
      conflict.value = next.value;
    }
  }
}

Fence run(const Geometries& shapes, const FenceOptions& options, bool isFence,
          const Execution& execution) {
  requireSoundOptions(shapes, options.limits);
  ThreadTeam team(execution);
  std::size_t size = 1;
  for (std::size_t i = 0; i < shapes.size(); ++i) size += shapes.vertices(i).size();
  const auto inPhase = [&](double until, std::size_t stepsOfVertex, auto work) {
    team.beginPhase(until, size);
    Pace pace(team, size, stepsOfVertex * size);
    return work(pace);
  };
  const Site site =
      inPhase(kAfterUnion, 4, [&](Pace& pace) { return Site(shapes, options, pace); });
  Fence fence;
  if (site.solid.isEmpty()) {
    if (options.boundary != nullptr) throw OutlineConflict(OutlineConflict::Limit::kBoundary, {});
    std::array home{options.home.value_or(Point{})};
    if (options.home && options.limits.grid) {
      options.limits.grid->project(home);
      home[0] = {std::round(home[0].x), std::round(home[0].y)};
    }
    fence.home = home[0];
  } else {
    const Chart chart(options.limits.grid, site.solid);
    const Start start = inPhase(kAfterStart, 2, [&](Pace& pace) {
      try {
        return findStart(site, chart, options, isFence, pace);
      } catch (OutlineConflict& conflict) {
        confirmLength(conflict, shapes, options, isFence, pace);
        throw;
      }
    });
    const Region zones =
        inPhase(kAfterSearch, 8, [&](Pace& pace) { return search(site, start, options, pace); });
    fence = inPhase(
        1, 1, [&](Pace& pace) { return assemble(zones, shapes, site, start, isFence, pace); });
  }
  if (execution.progress && !execution.progress(1)) throw Cancelled();
  return fence;
}

}  // namespace
}  // namespace detail::outlining

Outlines outline(const Geometries& shapes, const OutlineOptions& options,
                 const Execution& execution) {
  return detail::outlining::run(shapes, {options}, false, execution).exclusions;
}

Fence fence(const Geometries& shapes, const FenceOptions& options, const Execution& execution) {
  if (options.limits.allowHoles) throw std::invalid_argument("a fence's zones have no holes");
  if (!(options.boundaryMargin >= 0 && options.boundaryMargin <= 1e100)) {
    throw std::invalid_argument("the boundary's margin must be between 0 and 1e100");
  }
  return detail::outlining::run(shapes, options, true, execution);
}

}  // namespace convex_cover
