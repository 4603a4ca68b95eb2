#include "mesh/overlay.h"

#include <algorithm>
#include <bit>
#include <climits>
#include <optional>

#include "mesh/crossings.h"
#include "mesh/delaunay.h"
#include "mesh/rounding.h"

namespace convex_cover::detail::meshing {
namespace {

struct WeightedSegment {
  Segment segment;
  int weight;
};

/// The mesh of some rings, in which each triangle knows how often they wind round it.
class Overlay {
 public:
  /// `points` begin with those of the rings.
  Overlay(std::span<const Point> points, FillRule rule, Pace& pace)
      : triangulator_(points, pace), mesh_(triangulator_.mesh()), rule_(rule), pace_(pace) {}

  /// Rings from this point on wind `weight` times.
  void setHeavyRings(std::size_t firstPoint, int weight) { heavy_ = {firstPoint, weight}; }

  /// Gives up, and returns false, past so many crossings.
  bool fill(Rings rings, std::size_t mostCrossings = SIZE_MAX) {
    hasLooseEdges_ = mesh_.size() == 0;
    if (mesh_.size() == 0) return true;
    const std::vector<WeightedSegment> segments = distinctSegments(rings);
    // Walls that are spread out first stop the later ones from crossing many edges.
    constexpr std::size_t kDenser = 4;
    std::size_t widest = 1;
    while (widest * kDenser * kDenser < segments.size()) widest *= kDenser;
    for (std::size_t stride = widest; stride > 0; stride /= kDenser) {
      for (std::size_t i = 0; i < segments.size(); i += stride) {
        if (stride != widest && i % (stride * kDenser) == 0) continue;
        triangulator_.addWall(segments[i].segment, segments[i].weight);
        if (triangulator_.crossingCount() > mostCrossings) return false;
      }
    }
    fillByWinding();
    return true;
  }

  Region region() {
    const double drift = triangulator_.crossingCount() > 0 ? roundCrossings(mesh_, pace_) : 0;
    Region region = outlineOf(mesh_);
    region.drift = drift;
    return region;
  }

  const Mesh& mesh() const { return mesh_; }
  Mesh takeMesh() { return std::move(mesh_); }
  bool hasLooseEdges() const { return hasLooseEdges_; }

 private:
  bool fills(int winding) const {
    return rule_ == FillRule::kEvenOdd ? winding % 2 != 0 : winding > 0;
  }

  /// Equal edges become one, and those that cancel go: shared walls then cost no crossings.
  std::vector<WeightedSegment> distinctSegments(Rings rings) {
    std::vector<WeightedSegment> all;
    all.reserve(rings.points.size());
    std::vector<Id> uses(mesh_.vertices.size());
    rings.forEach([&](std::span<const Point> ring) {
      const std::size_t first = ring.data() - rings.points.data();
      const int weight = first < heavy_.first ? 1 : heavy_.second;
      Id from = triangulator_.vertexOf(first + ring.size() - 1);
      for (std::size_t i = first; i < first + ring.size(); ++i) {
        const Id to = triangulator_.vertexOf(i);
        if (from == to) continue;
        all.push_back({{std::min(from, to), std::max(from, to)}, from < to ? weight : -weight});
        ++uses[to];
        from = to;
      }
    });
    const auto keyOf = [](Segment segment) {
      return std::uint64_t{segment.from} << 32 | segment.to;
    };
    pace_.sort(all, [&](auto a, auto b) { return keyOf(a.segment) < keyOf(b.segment); });
    std::size_t kept = 0;
    for (std::size_t i = 0; i < all.size();) {
      auto [segment, weight] = all[i];
      while (++i < all.size() && all[i].segment == segment) weight += all[i].weight;
      if (!fills(std::abs(weight))) {
        hasLooseEdges_ = true;
      } else if (uses[segment.from] > uses[segment.to]) {
        // A wall starts with a search round its first vertex.
        all[kept++] = {{segment.to, segment.from}, -weight};
      } else {
        all[kept++] = {segment, weight};
      }
    }
    all.resize(kept);
    return all;
  }

  /// Spreads from the border, through one block of half-edges at a time so as to stay in the cache.
  void fillByWinding() {
    constexpr Id kBlock = 1 << 14;
    std::vector<bool> isReached(mesh_.size());
    std::vector<std::vector<std::pair<Id, int>>> waiting(mesh_.size() / kBlock + 1);
    std::size_t count = 0;
    const auto reach = [&](Id half, int windingBefore) {
      if (mesh_.face(half) == Face::kOutside || isReached[half]) return;
      const int winding = windingBefore + triangulator_.weight(half);
      if (fills(winding)) mesh_.setFace(half, Face::kFilled);
      for (const Id side : mesh_.triangle(half)) isReached[side] = true;
      waiting[half / kBlock].emplace_back(half, winding);
      ++count;
    };
    Id border = 0;
    while (mesh_.face(border) != Face::kOutside) ++border;
    reach(twin(border), 0);
    for (std::size_t block = 0; count > 0; block = (block + 1) % waiting.size()) {
      for (auto& own = waiting[block]; !own.empty(); --count) {
        pace_.step();
        const auto [half, winding] = own.back();
        own.pop_back();
        for (const Id side : mesh_.triangle(half)) {
          hasLooseEdges_ |= triangulator_.isWall(side) && triangulator_.weight(side) % 2 == 0;
          reach(twin(side), winding);
        }
      }
    }
  }

  Triangulator triangulator_;
  Mesh& mesh_;
  FillRule rule_;
  Pace& pace_;
  bool hasLooseEdges_ = false;
  std::pair<std::size_t, int> heavy_{SIZE_MAX, 1};
};

/// Gives up past so many crossings.
std::optional<Region> uniteAtOnce(std::span<const Region> regions, std::size_t mostCrossings,
                                  Pace& pace) {
  Region all;
  for (const Region& region : regions) all.add(region);
  Overlay overlay(all.points, FillRule::kPositive, pace);
  if (!overlay.fill(all.rings(), mostCrossings)) return std::nullopt;
  Region united = overlay.region();
  united.drift += all.drift;
  return united;
}

/// Unites regions at once while that finds few crossings, and else by quarters, so that most of the
/// crossings that other regions hide are never found. Each failure lowers `mostEdges`, the most to
/// try at once, so failures are few.
Region uniteByQuarters(std::span<const Region> regions, std::size_t& mostEdges, Pace& pace) {
  constexpr std::size_t kParts = 4;
  if (regions.size() == 1 && !regions[0].isTangled) return regions[0];
  std::size_t edges = 0;
  for (const Region& region : regions) edges += region.points.size();
  const bool areFew = regions.size() <= kParts;
  if (areFew || edges <= mostEdges) {
    std::optional<Region> united = uniteAtOnce(regions, areFew ? SIZE_MAX : 64 + 2 * edges, pace);
    if (united) return std::move(*united);
    mostEdges = edges / (2 * kParts);
  }
  std::vector<Region> parts;
  for (std::size_t i = 0; i < kParts; ++i) {
    const std::size_t begin = regions.size() * i / kParts;
    const std::size_t end = regions.size() * (i + 1) / kParts;
    parts.push_back(uniteByQuarters(regions.subspan(begin, end - begin), mostEdges, pace));
  }
  return uniteByQuarters(parts, mostEdges, pace);
}

}  // namespace

EvenOddFill fillEvenOdd(Rings rings, Pace& pace) {
  if (std::optional<Region> plain = regionIfPlain(rings)) return {std::move(*plain)};
  requireFewCrossings({&rings, 1}, FillRule::kEvenOdd, pace);
  Overlay overlay(rings.points, FillRule::kEvenOdd, pace);
  const Vertices& vertices = overlay.mesh().vertices;
  const Id given = vertices.size();
  overlay.fill(rings);
  const auto crossing = vertices.size() > given ? std::optional(vertices[given]) : std::nullopt;
  return {overlay.region(), overlay.hasLooseEdges(), crossing};
}

Region fillPositive(Rings rings, Pace& pace) {
  Overlay overlay(rings.points, FillRule::kPositive, pace);
  overlay.fill(rings);
  return overlay.region();
}

Region outsideOf(const Geometries& polygons, const Box& frame, Pace& pace) {
  // The frame winds once, and each polygon once against it.
  Region all = Region::ofRing(cornersOf(frame));
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    const Rings rings{polygons.vertices(i), polygons.ringEnds(i)};
    if (rings.ends.empty()) continue;
    Region framed = Region::ofRing(cornersOf(frame));
    rings.forEach([&](std::span<const Point> ring) { framed.addRing(ring); });
    const Region outside = fillEvenOdd(framed.rings(), pace).inside;
    all.drift = std::max(all.drift, outside.drift);
    outside.rings().forEach([&](std::span<const Point> ring) {
      if (ring[0].x != frame.minX && ring[0].x != frame.maxX) all.addRing(ring);
    });
  }
  const std::size_t ringPoints = all.points.size();
  Overlay first(all.points, FillRule::kPositive, pace);
  first.fill(all.rings());

  // Where two polygons cross, the free wedge is too wide to round. A tiny box over its tip leaves
  // only narrow ones.
  const Mesh& mesh = first.mesh();
  double largestError = 0;
  for (Id half = 0; half < mesh.size(); ++half) {
    const double error = mesh.vertices.error(mesh.origin(half));
    if (error == 0 || !mesh.isFilled(half) || !mesh.isFree(twin(half))) continue;
    all.addRing(cornersOf(Box::of(mesh.from(half)).reach(2 * error)));
    largestError = std::max(largestError, error);
  }
  Region outside;
  if (all.points.size() == ringPoints) {
    outside = first.region();
  } else {
    Overlay second(all.points, FillRule::kPositive, pace);
    second.setHeavyRings(ringPoints, static_cast<int>(polygons.size()));
    second.fill(all.rings());
    outside = second.region();
  }
  outside.drift += all.drift + 5 * largestError;
  return outside;
}

Region unite(std::span<const Region> regions, Pace& pace) {
  if (regions.empty()) return {};
  std::size_t mostEdges = 0;
  for (const Region& region : regions) mostEdges += region.points.size();
  if (requireFewCrossings(regions, pace) > 4.0 * mostEdges) mostEdges /= 8;
  return uniteByQuarters(regions, mostEdges, pace);
}

Mesh triangulate(const Region& region, std::span<const Point> furtherPoints, Pace& pace) {
  std::vector<Point> points;
  points.reserve(region.points.size() + furtherPoints.size());
  points.assign(region.points.begin(), region.points.end());
  points.insert(points.end(), furtherPoints.begin(), furtherPoints.end());
  Overlay overlay(points, FillRule::kPositive, pace);
  overlay.fill(region.rings());
  return overlay.takeMesh();
}

Region outlineOf(const Mesh& mesh) {
  const auto isOutline = [&](Id half) { return mesh.isFilled(half) && !mesh.isFilled(twin(half)); };
  Region region;
  region.points.reserve(mesh.vertices.size());
  std::vector<bool> isDone(mesh.size());
  for (Id first = 0; first < mesh.size(); ++first) {
    if (isDone[first] || !isOutline(first)) continue;
    for (Id half = first; !isDone[half];) {
      isDone[half] = true;
      // Rounding gives each free wedge at a crossing a vertex of its own.
      Id following = mesh.next(half);
      while (!isOutline(following) || mesh.origin(following) != mesh.head(half)) {
        following = mesh.clockwise(following);
      }
      if (orient(mesh.from(half), mesh.to(half), mesh.to(following)) != 0) {
        region.points.push_back(mesh.to(half));
      }
      half = following;
    }
    region.ends.push_back(region.points.size());
  }
  return region;
}

}  // namespace convex_cover::detail::meshing
