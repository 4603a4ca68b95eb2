#include "mesh/keep_clear.h"

#include <algorithm>

#include "hull/convex_hull.h"
#include "hull/queries.h"
#include "mesh/overlay.h"

namespace convex_cover::detail::meshing {

using namespace spatial;

namespace {

Ring ringOfClosed(std::span<const Point> closed) {
  return {
      closed.data(), static_cast<std::uint32_t>(closed.size() - 1),
      static_cast<std::uint32_t>(std::max_element(closed.begin(), closed.end()) - closed.begin())};
}

bool hasNoneLeftOf(Point a, Point b, std::span<const Point> points) {
  return std::ranges::none_of(points, [&](Point p) { return orient(a, b, p) > 0; });
}

/// Whether the hull of the points, none of which is left of ab, touches ab between its ends.
bool touchesBetween(Point a, Point b, std::span<const Point> points) {
  if (b < a) std::swap(a, b);
  bool passesA = false;
  bool passesB = false;
  for (const Point p : points) {
    if (orient(a, b, p) != 0) continue;
    passesA = passesA || a < p;
    passesB = passesB || p < b;
  }
  return passesA && passesB;
}

/// Offers each chain that no box or slab parts from a ring.
template <class Found>
struct NearRing {
  const Ring& ring;
  Found& found;
  Box box = Box::of(ring);
  Slab own = Slab::alongSpineOf(ring).round(ring);

  double rank(const ChainTree::Bounds& bounds, const Slab* slab) const {
    if (!bounds.box.meets(box) || (slab != nullptr && slab->distanceTo(ring) > 0)) return 1;
    Slab other{own.along};
    for (const Point p : cornersOf(bounds.box)) other.include(p);
    return other.low > own.high || other.high < own.low ? 1 : 0;
  }
  static bool wants(double rank, const ChainTree::Bounds& /*bounds*/) { return rank == 0; }
  bool visit(const Chain& chain, std::size_t /*place*/) { return found(chain.tag); }
};

}  // namespace

KeepClear::KeepClear(const Geometries& geometries, const Box& bounds, Pace& pace) {
  for (std::uint32_t geometry = 0; geometry < geometries.size(); ++geometry) {
    const auto add = [&](std::span<const Point> corners) {
      pace.step();
      if (Box::of(corners).meets(bounds)) addPart(corners, geometry);
    };
    const auto addLine = [&](std::span<const Point> line) {
      if (std::ranges::count(line, line[0]) == std::ssize(line)) return add(line.first(1));
      for (std::size_t i = 1; i < line.size(); ++i) {
        if (line[i - 1] != line[i]) add(line.subspan(i - 1, 2));
      }
    };
    const Rings rings{geometries.vertices(geometry), geometries.ringEnds(geometry)};
    if (!Box::of(rings.points).meets(bounds)) continue;
    if (rings.ends.empty()) {
      addLine(rings.points);
      continue;
    }
    const auto [inside, hasLooseEdges, crossing] = fillEvenOdd(rings, pace);
    const Mesh mesh = triangulate(inside, {}, pace);
    for (Id half = 0; half < mesh.size(); ++half) {
      if (!mesh.isFilled(half) || !mesh.leadsTriangle(half)) continue;
      add(std::array{mesh.from(half), mesh.to(half), mesh.vertices[mesh.apex(half)]});
    }
    if (!hasLooseEdges) continue;
    rings.forEach([&](std::span<const Point> ring) {
      addLine(ring);
      addLine(std::array{ring.back(), ring.front()});
    });
  }
  seal(pace.team());
}

KeepClear::KeepClear(std::span<const std::span<const Point>> polygons, Pace& pace) {
  constexpr std::size_t kMostCorners = 16;
  std::vector<Point> rest;
  for (const std::span<const Point> polygon : polygons) {
    pace.step();
    // Caps are cut off, round after round.
    rest.assign(polygon.begin(), polygon.end());
    while (rest.size() > kMostCorners) {
      std::size_t kept = 0;
      for (std::size_t i = 0; i + 1 < rest.size(); i += kMostCorners - 1) {
        addPart(std::span(rest).subspan(i, std::min(kMostCorners, rest.size() - i)), 0);
        rest[kept++] = rest[i];
      }
      rest[kept++] = rest.back();
      rest.resize(kept);
    }
    addPart(rest, 0);
  }
  seal(pace.team());
}

void KeepClear::addPart(std::span<const Point> corners, std::uint32_t geometry) {
  parts_.push_back(convexHullOfRing(corners, store_));
  geometryOf_.push_back(geometry);
}

void KeepClear::seal(ThreadTeam& team) {
  std::vector<Chain> chains;
  chains.reserve(parts_.size());
  for (const Ring& part : parts_) {
    chains.push_back(
        {part.points, part.points + 1, part.size, static_cast<std::uint32_t>(chains.size())});
  }
  tree_ = ChainTree(std::move(chains), team);
}

template <class Found>
bool KeepClear::anyNear(const Ring& ring, Found found) const {
  if (tree_.isEmpty() || !tree_.bounds().box.meets(Box::of(ring))) return false;
  NearRing<Found> seeker{ring, found};
  return tree_.search(0, seeker);
}

bool KeepClear::meetsHull(std::span<const Point> points) const {
  RingStore store;
  const Ring hull = convexHullOfRing(points, store);
  return anyNear(hull, [&](std::uint32_t part) {
    return meets(detail::outlineOf(hull), detail::outlineOf(parts_[part]));
  });
}

bool KeepClear::blocks(const Mesh& mesh, Id half) const {
  while (mesh.to(half) < mesh.from(half) || mesh.to(mesh.next(half)) < mesh.from(half)) {
    half = mesh.next(half);
  }
  const std::array sides = mesh.triangle(half);
  const std::array closed{mesh.from(half), mesh.from(sides[1]), mesh.from(sides[2]),
                          mesh.from(half)};
  const Ring triangle = ringOfClosed(closed);
  return anyNear(triangle, [&](std::uint32_t index) {
    const Ring& part = parts_[index];
    bool isOutside = false;
    for (const Id side : sides) {
      if (!hasNoneLeftOf(mesh.from(side), mesh.to(side), part.corners())) continue;
      if (!mesh.isFilled(twin(side)) &&
          touchesBetween(mesh.from(side), mesh.to(side), part.corners())) {
        return true;
      }
      isOutside = true;
    }
    for (std::size_t i = 0; i < part.size && part.size > 1 && !isOutside; ++i) {
      isOutside = hasNoneLeftOf(part.points[i], part.points[i + 1], triangle.corners());
    }
    return !isOutside;
  });
}

std::vector<std::uint32_t> KeepClear::reachedBy(const Covers& polygons, Pace& pace) const {
  std::vector<bool> isReached(geometryOf_.empty() ? 0 : geometryOf_.back() + 1);
  std::vector<Point> closed;
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    pace.step();
    closed.assign(polygons.corners(i).begin(), polygons.corners(i).end());
    closed.push_back(polygons.corners(i).front());
    const Ring polygon = ringOfClosed(closed);
    anyNear(polygon, [&](std::uint32_t part) {
      if (!isReached[geometryOf_[part]]) {
        isReached[geometryOf_[part]] =
            meets(detail::outlineOf(polygon), detail::outlineOf(parts_[part]));
      }
      return false;
    });
  }
  std::vector<std::uint32_t> reached;
  for (std::uint32_t geometry = 0; geometry < isReached.size(); ++geometry) {
    if (isReached[geometry]) reached.push_back(geometry);
  }
  return reached;
}

}  // namespace convex_cover::detail::meshing
