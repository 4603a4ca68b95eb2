#include "mesh/solids.h"

#include <algorithm>
#include <numeric>

#include "hull/convex_hull.h"
#include "mesh/growth.h"
#include "mesh/tracer.h"
#include "support/sorting.h"

namespace convex_cover::detail::meshing {

Solids::Solids(const Geometries& shapes, const CoverOptions& margins, Flat flat, Pace& pace)
    : pace_(pace) {
  std::vector<std::uint32_t> sorted(shapes.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  pace.sort(sorted, [&](std::uint32_t a, std::uint32_t b) {
    if (!std::ranges::equal(shapes.vertices(a), shapes.vertices(b))) {
      return std::ranges::lexicographical_compare(shapes.vertices(a), shapes.vertices(b),
                                                  std::less<>());
    }
    if (marginOf(margins, a) != marginOf(margins, b)) {
      return marginOf(margins, a) < marginOf(margins, b);
    }
    return std::ranges::lexicographical_compare(shapes.ringEnds(a), shapes.ringEnds(b));
  });
  std::vector<Point> places;
  places.reserve(sorted.size());
  for (const std::uint32_t shape : sorted) places.push_back(shapes.vertices(shape)[0]);

  Grower grower(margins.segments, pace);
  Grower thickener(1, pace);
  RingStore store;
  for (const Keyed item : sortedByPlace(places, pace.team())) {
    pace.step();
    const std::uint32_t shape = sorted[item.index];
    const Rings rings{shapes.vertices(shape), shapes.ringEnds(shape)};
    store.clear();
    const Ring hull = convexHull(rings.points, store);
    Region region;
    if (const double margin = marginOf(margins, shape); margin > 0) {
      region = grower.grow(rings, hull, margin);
    } else {
      EvenOddFill fill = rings.ends.empty() ? EvenOddFill{{}, true} : fillEvenOdd(rings, pace);
      const Box box = Box::of(hull);
      const double largest = std::max({-box.minX, -box.minY, box.maxX, box.maxY, 0x1p-500});
      region = flat == Flat::kWall && fill.hasLooseEdges
                   ? thickener.grow(rings, hull, 0x1p-48 * largest)
                   : std::move(fill.inside);
    }
    if (region.isEmpty()) continue;
    shapes_.push_back(shape);
    regions_.push_back(std::move(region));
  }
  united_ = unite(regions_, pace);
}

void Solids::forEachOverlap(const Mesh& mesh,
                            const std::function<void(std::uint32_t, Id)>& visit) const {
  Tracer tracer(mesh);
  for (std::size_t i = 0; i < shapes_.size(); ++i) {
    regions_[i].rings().forEach([&](std::span<const Point> ring) {
      tracer.trace(ring, [&](Id half) {
        pace_.step();
        visit(shapes_[i], half);
      });
    });
  }
}

}  // namespace convex_cover::detail::meshing
