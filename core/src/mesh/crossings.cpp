#include "mesh/crossings.h"

#include <convex_cover/geometries.h>

#include <algorithm>
#include <fstream>
#include <numbers>
#include <vector>

#include "spatial/vectors.h"

#ifdef __linux__
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace convex_cover::detail::meshing {

using namespace spatial;

namespace {

constexpr double kMostCrossings = 5e6;
constexpr double kBytesOfCrossing = 800;
constexpr std::size_t kStepsOfCrossing = 16;

/// Fewer edges cannot cross a million times.
constexpr std::size_t kHarmlessEdges = 1400;
constexpr int kSampledEdges = 24;

double memoryAllowed() {
  double bytes = HUGE_VAL;
#ifdef __linux__
  bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) bytes = std::min<double>(bytes, limit.rlim_cur);
  }
  if (double ofContainer = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> ofContainer) {
    bytes = std::min(bytes, ofContainer);
  }
#endif
  return bytes;
}

template <class Action>
void forEachEdgeOf(std::span<const Rings> all, Action action) {
  for (const Rings& rings : all) {
    rings.forEach([&](std::span<const Point> ring) {
      Point from = ring.back();
      for (const Point to : ring) action(std::exchange(from, to), to);
    });
  }
}

struct CrossingCounts {
  double all = 0;
  double onOutline = 0;
};

/// Of a walk just to the right of the edge.
CrossingCounts crossingsBeside(Point a, Point b, std::span<const Rings> all, double scale) {
  const Point along = scale * b - scale * a;
  const auto local = [&](Point p) { return scale * p - scale * a; };
  int winding = 0;
  std::vector<std::pair<double, int>> changes;
  forEachEdgeOf(all, [&](Point from, Point to) {
    const double before = wedge(along, local(from));
    const double after = wedge(along, local(to));
    if ((before < 0) == (after < 0)) return;
    const Point p = local(from) + before / (before - after) * (local(to) - local(from));
    const double share = inner(p, along) / inner(along, along);
    const int change = after < 0 ? 1 : -1;
    if (share <= 0) winding += change;
    if (share > 0 && share < 1) changes.emplace_back(share, change);
  });
  std::ranges::sort(changes);
  CrossingCounts counts{static_cast<double>(changes.size())};
  for (const auto& [share, change] : changes) {
    if ((winding > 0) != (winding + change > 0)) ++counts.onOutline;
    winding += change;
  }
  return counts;
}

}  // namespace

double requireFewCrossings(std::span<const Rings> all, FillRule rule, Pace& pace) {
  std::size_t edges = 0;
  for (const Rings& rings : all) edges += rings.points.size();
  if (edges <= kHarmlessEdges) return 0;
  Box box = Box::empty();
  for (const Rings& rings : all) box.include(Box::of(rings.points));
  const double scale = scaleFor(box.maxX / 2 - box.minX / 2, box.maxY / 2 - box.minY / 2);
  const auto lengthOf = [&](Point from, Point to) {
    return std::abs(scale * to.x - scale * from.x) + std::abs(scale * to.y - scale * from.y);
  };
  double total = 0;
  forEachEdgeOf(all, [&](Point from, Point to) { total += lengthOf(from, to); });

  // Edges are sampled by their length, at steps that no lattice can match. Each crossing is on two.
  const double stride = total / kSampledEdges;
  const auto placeOf = [&](int sample) {
    return stride * (sample + std::fmod((sample + 1) * std::numbers::phi, 1));
  };
  int sample = 0;
  double due = placeOf(sample);
  double walked = 0;
  CrossingCounts sum;
  forEachEdgeOf(all, [&](Point from, Point to) {
    const double length = lengthOf(from, to);
    for (walked += length; due < walked; due = placeOf(++sample)) {
      pace.team().poll();
      const CrossingCounts own = crossingsBeside(from, to, all, scale);
      // Two may be its own neighbours.
      const double weight = std::min<double>(stride / length, edges) / 2;
      sum.all += weight * std::max(0.0, own.all - 2);
      sum.onOutline += weight * std::max(0.0, own.onOutline - 2);
    }
  });
  const double kept = rule == FillRule::kEvenOdd ? sum.all : sum.onOutline;
  if (kept > 2.0 * edges) {
    const double limit = std::min(kMostCrossings, memoryAllowed() / kBytesOfCrossing);
    if (kept > limit) throw TooManyCrossings(kept, limit);
    pace.expect(kStepsOfCrossing * static_cast<std::size_t>(kept));
  }
  return sum.all;
}

double requireFewCrossings(std::span<const Region> regions, Pace& pace) {
  std::vector<Rings> all;
  all.reserve(regions.size());
  for (const Region& region : regions) all.push_back(region.rings());
  return requireFewCrossings(all, FillRule::kPositive, pace);
}

}  // namespace convex_cover::detail::meshing
