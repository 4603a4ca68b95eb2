#include "mesh/solids.h"

#include <algorithm>
#include <numeric>

#include "hull/convex_hull.h"
#include "mesh/growth.h"
#include "mesh/tiles.h"
#include "mesh/tracer.h"
#include "support/sorting.h"

namespace convex_cover::detail::meshing {
namespace {

/// Of a task that is worth a thread.
constexpr std::size_t kVerticesInRun = 4096;

std::vector<std::uint32_t> allShapes(const Geometries& shapes, const CoverOptions& margins) {
  requireMargins(margins, shapes.size());
  std::vector<std::uint32_t> all(shapes.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// A spatial order that depends on the shapes alone, since rounding depends on the order.
std::vector<std::uint32_t> inFixedOrder(const Geometries& shapes,
                                        std::span<const std::uint32_t> members,
                                        const CoverOptions& margins, Pace& pace) {
  const auto isBefore = [&](std::uint32_t a, std::uint32_t b) {
    if (!std::ranges::equal(shapes.vertices(a), shapes.vertices(b))) {
      return std::ranges::lexicographical_compare(shapes.vertices(a), shapes.vertices(b),
                                                  std::less<>());
    }
    if (marginOf(margins, a) != marginOf(margins, b)) {
      return marginOf(margins, a) < marginOf(margins, b);
    }
    return std::ranges::lexicographical_compare(shapes.ringEnds(a), shapes.ringEnds(b));
  };
  std::vector<std::uint32_t> ordered(members.begin(), members.end());
  if (members.size() <= 16) {
    std::ranges::sort(ordered, isBefore);
    return ordered;
  }
  std::vector<Point> middles;
  middles.reserve(members.size());
  for (const std::uint32_t shape : members) {
    const Box box = Box::of(shapes.vertices(shape));
    middles.push_back({box.minX / 2 + box.maxX / 2, box.minY / 2 + box.maxY / 2});
  }
  // Ties stay in the order given, so they are sorted first.
  std::vector<Point> places;
  places.reserve(members.size());
  ordered.clear();
  for (const Keyed item : sortedByPoint(middles, pace.team())) {
    ordered.push_back(members[item.index]);
    places.push_back(middles[item.index]);
  }
  for (std::size_t begin = 0, end = 0; begin < places.size(); begin = end) {
    while (end < places.size() && places[end] == places[begin]) ++end;
    std::span ties(ordered.data() + begin, end - begin);
    if (ties.size() > 1) pace.sort(ties, isBefore);
  }
  std::vector<std::uint32_t> byPlace;
  byPlace.reserve(members.size());
  for (const Keyed item : sortedByPlace(places, pace.team())) {
    byPlace.push_back(ordered[item.index]);
  }
  return byPlace;
}

/// Calls task(begin, end, pace) on the threads, for runs of items that make up [0, count).
template <class SizeOf, class Task>
void forEachRun(std::size_t count, SizeOf verticesOf, Pace& pace, Task task) {
  std::vector<std::size_t> ends;
  std::vector<std::size_t> sizes;
  for (std::size_t i = 0, size = 0; i < count; ++i) {
    size += verticesOf(i);
    if (size < kVerticesInRun && i + 1 < count) continue;
    ends.push_back(i + 1);
    sizes.push_back(std::exchange(size, 0));
  }
  pace.fork(sizes, [&](std::size_t run, Pace& own) {
    task(run == 0 ? 0 : ends[run - 1], ends[run], own);
  });
}

}  // namespace

Solids::Solids(const Geometries& shapes, const CoverOptions& margins, Flat flat, Pace& pace)
    : Solids(shapes, allShapes(shapes, margins), margins, flat, pace) {}

Solids::Solids(const Geometries& shapes, std::span<const std::uint32_t> members,
               const CoverOptions& margins, Flat flat, Pace& pace)
    : pace_(pace), shapes_(inFixedOrder(shapes, members, margins, pace)), regions_(members.size()) {
  const auto verticesOf = [&](std::size_t i) { return shapes.vertices(shapes_[i]).size(); };
  forEachRun(shapes_.size(), verticesOf, pace, [&](std::size_t begin, std::size_t end, Pace& own) {
    std::optional<Grower> grower;
    for (std::size_t i = begin; i < end; ++i) {
      own.step();
      const Rings rings{shapes.vertices(shapes_[i]), shapes.ringEnds(shapes_[i])};
      if (const double margin = marginOf(margins, shapes_[i]); margin > 0) {
        if (!grower) grower.emplace(margins.segments, own);
        regions_[i] = grower->grow(rings, margin);
        continue;
      }
      EvenOddFill fill = rings.ends.empty() ? EvenOddFill{{}, true} : fillEvenOdd(rings, own);
      regions_[i] = std::move(fill.inside);
      if (flat == Flat::kWall && fill.hasLooseEdges) {
        const double largest = std::max(Box::of(rings.points).largest(), 0x1p-500);
        regions_[i] = Grower(1, own).grow(rings, 0x1p-48 * largest);
      }
    }
  });
  dropEmpty();
}

Solids::Solids(const Solids& whole, std::span<const std::uint32_t> places, const Box& box,
               Pace& pace)
    : pace_(pace) {
  shapes_.reserve(places.size());
  regions_.reserve(places.size());
  for (const std::uint32_t place : places) {
    shapes_.push_back(whole.shapes_[place]);
    regions_.push_back(clipped(whole.regions_[place], box, pace));
    if (!whole.coarse_.empty()) coarse_.push_back(clipped(whole.coarse_[place], box, pace));
  }
  dropEmpty();
}

void Solids::coarsen(const Geometries& shapes, const CoverOptions& margins, double excess,
                     const std::function<bool(const Box&)>& allows) {
  constexpr std::size_t kSmall = 64;
  const double stretch = 1 + marginExcess(margins.segments);
  std::vector<double> excesses;
  for (int segments = 1; 2 * segments <= std::min(margins.segments, 32); ++segments) {
    excesses.push_back(stretch * (1 + marginExcess(segments)) - 1 + 0x1p-30);
  }
  coarse_.resize(regions_.size());
  const auto verticesOf = [&](std::size_t i) { return regions_[i].points.size(); };
  forEachRun(shapes_.size(), verticesOf, pace_, [&](std::size_t begin, std::size_t end, Pace& own) {
    std::vector<std::optional<Grower>> growers(excesses.size());
    for (std::size_t i = begin; i < end; ++i) {
      own.step();
      const Rings rings{shapes.vertices(shapes_[i]), shapes.ringEnds(shapes_[i])};
      const double margin = marginOf(margins, shapes_[i]);
      const Box box = Box::of(rings.points);
      const double rounding = regions_[i].drift + 0x1p-48 * box.reach(margin).largest();
      const double radius = margin * stretch + rounding;
      const auto isFine = [&](double share) { return margin * share + 2 * rounding <= excess; };
      const std::size_t choice = std::ranges::find_if(excesses, isFine) - excesses.begin();
      if (margin > 0 && choice < excesses.size() && rings.points.size() <= kSmall &&
          allows(box.reach(radius + rounding))) {
        if (!growers[choice]) growers[choice].emplace(choice + 1, own);
        coarse_[i] = growers[choice]->grow(rings, radius);
      }
      // Rounding at crossings could take it out of its box.
      if (coarse_[i].isEmpty() || coarse_[i].drift > 0) coarse_[i] = regions_[i];
    }
  });
}

void Solids::dropEmpty() {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < shapes_.size(); ++i) {
    if (regions()[i].isEmpty()) continue;
    if (!coarse_.empty()) std::swap(coarse_[kept], coarse_[i]);
    shapes_[kept] = shapes_[i];
    std::swap(regions_[kept++], regions_[i]);
  }
  shapes_.resize(kept);
  regions_.resize(kept);
  coarse_.resize(std::min(kept, coarse_.size()));
}

/// Regions in different covers do not meet, so each cover is united on its own.
Region Solids::united() const {
  std::vector<std::span<const Point>> vertices;
  vertices.reserve(regions_.size());
  for (const Region& region : regions_) vertices.emplace_back(region.points);
  const Execution execution = pace_.team().nested();
  Shapes hulls;
  hulls.addAll(vertices, execution);
  const Covers covers = coverInPlace(std::move(hulls), {}, execution);

  const auto verticesOf = [&](std::size_t i) {
    std::size_t sum = 0;
    for (const std::uint32_t place : covers.members(i)) sum += regions_[place].points.size();
    return sum;
  };
  std::vector<Region> parts(covers.size());
  forEachRun(covers.size(), verticesOf, pace_, [&](std::size_t begin, std::size_t end, Pace& own) {
    std::vector<Region> members;
    for (std::size_t i = begin; i < end; ++i) {
      members.clear();
      for (const std::uint32_t place : covers.members(i)) members.push_back(regions_[place]);
      parts[begin].add(unite(members, own));
    }
  });
  Region all;
  for (const Region& part : parts) all.add(part);
  return all;
}

void Solids::forEachOverlap(const Mesh& mesh,
                            const std::function<void(std::uint32_t, Id)>& visit) const {
  Tracer tracer(mesh);
  for (std::size_t i = 0; i < shapes_.size(); ++i) {
    pace_.step();
    regions_[i].rings().forEach([&](std::span<const Point> ring) {
      tracer.trace(ring, [&](Id half) { visit(shapes_[i], half); });
    });
  }
}

}  // namespace convex_cover::detail::meshing
