#include "outline/walls.h"

#include <numeric>

#include "support/sorting.h"

namespace convex_cover::detail::outlining {
namespace {

/// For two edges that cross one level line, but not each other.
bool passesLeftOf(Edge a, Edge b) {
  if (a.to.y < a.from.y) a = a.reversed();
  if (b.to.y < b.from.y) b = b.reversed();
  const int low = orient(b.from, b.to, a.from);
  const int high = orient(b.from, b.to, a.to);
  if (low * high >= 0) return low + high > 0;
  return orient(a.from, a.to, b.from) + orient(a.from, a.to, b.to) < 0;
}

}  // namespace

Region inSpatialOrder(const Region& region, Pace& pace) {
  Region turned = region;
  std::uint32_t begin = 0;
  for (const std::uint32_t end : turned.ends) {
    const std::span ring = std::span(turned.points).subspan(begin, end - begin);
    std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end()), ring.end());
    begin = end;
  }
  std::vector<Point> places;
  turned.rings().forEach([&](std::span<const Point> ring) { places.push_back(ring[0]); });
  Region sorted;
  sorted.points.reserve(region.points.size());
  for (const Keyed item : sortedByPlace(places, pace.team())) {
    pace.step();
    sorted.addRing(ringOf(turned, item.index));
  }
  return sorted;
}

Walls::Walls(const Region& region) : edges_(edgesOf(region)), areRings_(true) {
  region.rings().forEach(
      [&](std::span<const Point> ring) { starts_.push_back(ring.data() - region.points.data()); });
  index();
}

Walls::Walls(std::vector<Edge> edges) : edges_(std::move(edges)), areRings_(false) {
  for (Id i = 0; i < edges_.size(); ++i) {
    if (i == 0 || edges_[i].from != edges_[i - 1].to) starts_.push_back(i);
  }
  index();
}

void Walls::index() {
  tree_.resize(size());
  startTree_.resize(starts_.size());
  starts_.push_back(size());
  ringOf_.resize(size());
  for (Id ring = 0; ring + 1 < starts_.size(); ++ring) {
    startTree_.set(ring, Box::of(edges_[starts_[ring]].from));
    for (Id i = starts_[ring]; i < starts_[ring + 1]; ++i) {
      ringOf_[i] = ring;
      tree_.set(i, edges_[i].box());
    }
  }
  tree_.seal();
  startTree_.seal();
}

Id Walls::previous(Id edge) const {
  const Id ring = ringOf(edge);
  return (edge == starts_[ring] ? starts_[ring + 1] : edge) - 1;
}

bool Walls::comeWithin(const Edge& segment, double distance) const {
  return anyNear(segment, distance,
                 [&](Id i) { return comesWithin(segment, edges_[i], distance); });
}

bool Walls::areEnteredBy(const Edge& segment) const {
  const Point a = segment.from;
  const Point b = segment.to;
  return anyNear(segment, 0, [&](Id i) {
    const auto [from, to] = edges_[i];
    const int side = orient(a, b, from);
    if (side * orient(a, b, to) < 0) {
      const int first = orient(from, to, a);
      const int second = orient(from, to, b);
      return first != second && std::max(first, second) > 0;
    }
    if (side != 0 || !segment.box().meets(Box::of(from))) return false;
    const Point before = edges_[previous(i)].from;
    return leadsInside(before, from, to, a) || leadsInside(before, from, to, b);
  });
}

Id Walls::firstToTheRight(const Probe& probe, Id ignoredRing) const {
  Id first = kNone;
  Box zone = probe.ray();
  const auto isNearer = [&](unsigned level, std::size_t entry) {
    return tree_.box(level, entry).minX <= zone.maxX;
  };
  const auto take = [&](Id i) {
    if (ringOf(i) != ignoredRing && probe.crossing(edges_[i]) != 0 &&
        (first == kNone || passesLeftOf(edges_[i], edges_[first]))) {
      first = i;
      zone.maxX = edges_[i].box().maxX;
    }
    return false;
  };
  anyWhere(tree_, zone, isNearer, take, tree_.topLevel());
  return first;
}

bool Walls::hold(const Probe& probe) const {
  const Id first = areRings_ ? firstToTheRight(probe) : kNone;
  return first != kNone && probe.crossing(edges_[first]) > 0;
}

Nesting::Nesting(const Region& region, const Walls& walls, Pace& pace)
    : walls_(walls), parents_(region.ends.size(), kNone) {
  std::vector<Point> rightmost;
  region.rings().forEach([&](std::span<const Point> ring) {
    isHole_.push_back(isClockwise(ring));
    rightmost.push_back(*std::max_element(ring.begin(), ring.end()));
  });
  if (std::find(isHole_.begin(), isHole_.end(), true) == isHole_.end()) return;
  std::vector<Id> rings(rightmost.size());
  std::iota(rings.begin(), rings.end(), 0);
  pace.sort(rings, [&](Id a, Id b) { return rightmost[b] < rightmost[a]; });
  for (const Id ring : rings) {
    pace.step();
    parents_[ring] = ringRound({{rightmost[ring], rightmost[ring]}}, ring);
  }
}

Id Nesting::ringRound(const Probe& probe, Id ignoredRing) const {
  const Id edge = walls_.firstToTheRight(probe, ignoredRing);
  if (edge == kNone) return kNone;
  const Id ring = walls_.ringOf(edge);
  const bool isOnLeft = probe.crossing(walls_[edge]) > 0;
  return isOnLeft != isHole(ring) ? ring : parent(ring);
}

}  // namespace convex_cover::detail::outlining
