#include "check/probes.h"

#include "mesh/region.h"
#include "support/box_tree.h"
#include "support/sorting.h"

namespace convex_cover::detail::meshing {
namespace {

bool isAboveProbe(Point p, const Triangle& probe) {
  for (const Point corner : probe) {
    if (corner.y != p.y) return corner.y < p.y;
  }
  return false;
}

/// Whether the edge passes to the right of the probe.
bool passesProbe(Point from, Point to, const Triangle& probe) {
  if (isAboveProbe(from, probe)) std::swap(from, to);
  if (isAboveProbe(from, probe) || !isAboveProbe(to, probe)) return false;
  for (const Point corner : probe) {
    if (const int side = orient(from, to, corner); side != 0) return side > 0;
  }
  return false;
}

}  // namespace

void forEachInside(const Geometries& polygons, std::span<const Triangle> probes, Pace& pace,
                   const std::function<void(std::uint32_t, std::size_t)>& visit) {
  if (probes.empty()) return;
  std::vector<Point> places(probes.size());
  std::ranges::transform(probes, places.begin(), [](const Triangle& probe) { return probe[0]; });
  const Buffer<Keyed> order = sortedByPlace(places, pace.team());
  BoxTree tree;
  tree.resize(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) tree.set(i, Box::of(places[order[i].index]));
  tree.seal();

  struct Candidate {
    double y;
    std::uint32_t probe;
    bool isInside;
  };
  std::vector<Candidate> near;
  for (std::uint32_t polygon = 0; polygon < polygons.size(); ++polygon) {
    const Rings rings{polygons.vertices(polygon), polygons.ringEnds(polygon)};
    if (rings.ends.empty()) continue;
    near.clear();
    tree.any(Box::of(rings.points), [&](std::uint32_t i) {
      near.push_back({places[order[i].index].y, order[i].index, false});
      return false;
    });
    std::ranges::stable_sort(near, {}, &Candidate::y);
    rings.forEach([&](std::span<const Point> ring) {
      for (Point from = ring.back(); const Point to : ring) {
        auto each = std::ranges::lower_bound(near, std::min(from.y, to.y), {}, &Candidate::y);
        for (; each != near.end() && each->y <= std::max(from.y, to.y); ++each) {
          pace.step();
          each->isInside ^= passesProbe(from, to, probes[each->probe]);
        }
        from = to;
      }
    });
    for (const Candidate& each : near) {
      if (each.isInside) visit(polygon, each.probe);
    }
  }
}

}  // namespace convex_cover::detail::meshing
