#include <convex_cover/check.h>

#include "check/edge_index.h"
#include "check/holding.h"
#include "check/probes.h"
#include "margin/margin.h"
#include "mesh/crossings.h"
#include "mesh/enclosure.h"
#include "mesh/solids.h"

namespace convex_cover {
namespace detail::meshing {
namespace {

/// Of what the rings wind round a positive number of times.
std::vector<Triangle> trianglesIn(const Region& tangle, Pace& pace) {
  const Mesh mesh = triangulate(fillPositive(tangle.rings(), pace), {}, pace);
  std::vector<Triangle> triangles;
  for (Id half = 0; half < mesh.size(); ++half) {
    if (!mesh.isFilled(half) || !mesh.leadsTriangle(half)) continue;
    triangles.push_back({mesh.from(half), mesh.to(half), mesh.vertices[mesh.apex(half)]});
  }
  return triangles;
}

/// The first `count` polygons, of 1 or 2, that hold each place; each such pair once. A place in
/// fewer counts only if all are.
std::vector<Meeting> polygonsAt(std::span<const Point> places, int count,
                                const Geometries& polygons, Pace& pace) {
  std::vector<Triangle> probes;
  std::vector<Meeting> found;
  for (const Point p : places) {
    probes.push_back({p, p, p});
    found.push_back({kUnknownPolygon, kUnknownPolygon, p});
  }
  forEachInside(polygons, probes, pace, [&](std::uint32_t polygon, std::size_t place) {
    Meeting& own = found[place];
    if (own.first != kUnknownPolygon && count == 2) own.second = std::min(own.second, polygon);
    own.first = std::min(own.first, polygon);
  });
  const auto isUnknown = [&](const Meeting& each) {
    return (count == 2 ? each.second : each.first) == kUnknownPolygon;
  };
  if (!std::ranges::all_of(found, isUnknown)) std::erase_if(found, isUnknown);
  const auto pairOf = [](const Meeting& each) { return std::pair(each.first, each.second); };
  std::ranges::stable_sort(found, {}, pairOf);
  found.erase(std::ranges::unique(found, {}, pairOf).begin(), found.end());
  return found;
}

/// With the frame taken away, the rings still wind round what two polygons share.
std::vector<Meeting> findOverlaps(const Geometries& polygons, Region all, const Box& frame,
                                  Pace& pace) {
  all.subtract(Region::ofRing(cornersOf(frame)));
  std::vector<Point> places;
  for (const Triangle& each : trianglesIn(all, pace)) places.push_back(middleOf(each));
  return polygonsAt(places, 2, polygons, pace);
}

std::vector<Meeting> findTooClose(std::span<const Rings> polygons, double gap, Pace& pace) {
  EdgeIndex edges(polygons, pace);
  std::vector<Meeting> pairs;
  std::vector<bool> isNamed(polygons.size());
  for (std::uint32_t i = 0; i < polygons.size(); ++i) {
    forEachEdgeIn(polygons[i], [&](Point a, Point b) {
      const auto near = isNamed[i] ? std::nullopt : edges.find(a, b, gap, isWithin, i);
      if (!near) return;
      isNamed[i] = isNamed[near->shape] = true;
      pairs.push_back({std::min(i, near->shape), std::max(i, near->shape), near->where});
    });
  }
  return pairs;
}

/// Drops the faults of shapes with no margin that lie on one of the segments or points.
void excuseFlatShapes(const Geometries& shapes, const CoverOptions& margins,
                      std::span<const Rings> flats, std::vector<Fault>& faults, Pace& pace) {
  EdgeIndex edges(flats, pace);
  std::erase_if(faults, [&](const Fault& fault) {
    const std::span<const Point> vertices = shapes.vertices(fault.index);
    const auto near = edges.find(vertices[0], vertices[0], 0, isWithin);
    return near && marginOf(margins, fault.index) == 0 &&
           std::ranges::all_of(vertices, [&](Point p) {
             return isWithin(p, flats[near->shape].points.front(), flats[near->shape].points.back(),
                             0);
           });
  });
}

/// Places in the region that are not proved to be within the tolerance of the shapes.
std::vector<Point> findTooFar(const Geometries& shapes, const CoverOptions& margins,
                              double tolerance, Region region, const Box& frame, Pace& pace) {
  std::vector<std::uint32_t> all(shapes.size());
  for (std::uint32_t i = 0; i < shapes.size(); ++i) {
    all[i] = i;
    tolerance = std::max(tolerance, marginOf(margins, i) * marginExcess(margins.segments));
  }
  const Reach reach(shapes, all, margins, (1 + 0x1p-20) * tolerance + 0x1p-40 * frame.largest(),
                    pace.team());
  region.subtract(Solids(shapes, {}, Flat::kSkipped, pace).united());
  ToleranceProof proof(reach, region.points.size(), pace);
  std::vector<Point> places;
  for (const Triangle& each : trianglesIn(region, pace)) {
    if (!proof.holds(each)) places.push_back(shapes.size() > 0 ? proof.doubt() : middleOf(each));
  }
  return places;
}

Breaches findBreaches(const Geometries& shapes, const Geometries& polygons,
                      const CoverOptions& options, double tolerance, ThreadTeam& team) {
  constexpr std::size_t kStepsOfVertex = 16;
  Box box = Box::empty();
  const std::size_t vertices = includeAll(shapes, box) + includeAll(polygons, box);
  const Box frame = frameRound(box);
  team.beginPhase(1, vertices);
  Pace pace(team, vertices, kStepsOfVertex * vertices);

  Breaches breaches;
  std::vector<Rings> given;
  std::vector<Rings> flats;
  Region all;
  for (std::uint32_t i = 0; i < polygons.size(); ++i) {
    const Rings& rings = given.emplace_back(Rings{polygons.vertices(i), polygons.ringEnds(i)});
    if (rings.ends.empty()) {
      if (rings.points.size() > 2) throw std::invalid_argument("a line is given for a polygon");
      flats.push_back(rings);
      continue;
    }
    const EvenOddFill fill = fillEvenOdd(rings, pace);
    if (fill.crossing) breaches.selfCrossing.push_back({i, *fill.crossing});
    all.add(fill.inside);
  }
  requireFewCrossings(std::array{all.rings()}, FillRule::kEvenOdd, pace);
  breaches.overlaps = findOverlaps(polygons, all, frame, pace);
  if (options.gap > 0) breaches.tooClose = findTooClose(given, options.gap, pace);

  // This rounds nothing unless polygons cross, which is a fault already.
  const Region united = fillPositive(all.rings(), pace);
  breaches.uncovered = shapesOutside(shapes, options, united, frame, pace);
  excuseFlatShapes(shapes, options, flats, breaches.uncovered, pace);
  if (std::isinf(tolerance)) return breaches;
  const std::vector<Point> places = findTooFar(shapes, options, tolerance, united, frame, pace);
  for (const Meeting& each : polygonsAt(places, 1, polygons, pace)) {
    breaches.tooFar.push_back({each.first, each.where});
  }
  return breaches;
}

}  // namespace
}  // namespace detail::meshing

Breaches checkPolygons(const Geometries& shapes, const Geometries& polygons,
                       const CoverOptions& options, double tolerance, const Execution& execution) {
  detail::requireMargins(options, shapes.size());
  if (!(tolerance >= 0 && options.gap >= 0 && std::isfinite(options.gap))) {
    throw std::invalid_argument("the gap and the tolerance must be at least 0");
  }
  detail::ThreadTeam team(execution);
  Breaches breaches = detail::meshing::findBreaches(shapes, polygons, options, tolerance, team);
  team.poll();
  return breaches;
}

}  // namespace convex_cover
