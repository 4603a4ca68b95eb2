#include "mesh/keep_clear.h"

#include <algorithm>

#include "hull/queries.h"
#include "mesh/overlay.h"
#include "support/sorting.h"

namespace convex_cover::detail::meshing {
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

}  // namespace

KeepClear::KeepClear(const Geometries& geometries, const Box& bounds, Pace& pace)
    : geometryCount_(geometries.size()) {
  std::vector<Simplex> all;
  std::vector<Point> places;
  for (std::uint32_t geometry = 0; geometry < geometries.size(); ++geometry) {
    const auto add = [&](std::span<const Point> corners) {
      pace.step();
      const Box box = Box::of(corners);
      if (!box.meets(bounds)) return;
      Simplex simplex{{}, static_cast<std::uint32_t>(corners.size()), geometry};
      std::rotate_copy(corners.begin(), std::min_element(corners.begin(), corners.end()),
                       corners.end(), simplex.points.begin());
      simplex.points[simplex.size] = simplex.points[0];
      all.push_back(simplex);
      places.push_back({box.minX / 2 + box.maxX / 2, box.minY / 2 + box.maxY / 2});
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
    const auto [inside, hasLooseEdges] = fillEvenOdd(rings, pace);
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

  tree_.resize(all.size());
  simplices_.reserve(all.size());
  for (const Keyed item : sortedByPlace(places, pace.team())) {
    const Simplex& simplex = all[item.index];
    tree_.set(simplices_.size(), Box::of(std::span(simplex.points.data(), simplex.size)));
    simplices_.push_back(simplex);
  }
  tree_.seal();
}

bool KeepClear::blocks(const Mesh& mesh, Id half) const {
  const std::array sides = mesh.triangle(half);
  const std::array corners{mesh.from(sides[0]), mesh.from(sides[1]), mesh.from(sides[2])};
  return tree_.any(Box::of(corners), [&](std::uint32_t index) {
    const Simplex& simplex = simplices_[index];
    const std::span points(simplex.points.data(), simplex.size);
    bool isOutside = false;
    for (const Id side : sides) {
      if (!hasNoneLeftOf(mesh.from(side), mesh.to(side), points)) continue;
      if (!mesh.isFilled(twin(side)) && touchesBetween(mesh.from(side), mesh.to(side), points)) {
        return true;
      }
      isOutside = true;
    }
    for (std::size_t i = 0; i < simplex.size && simplex.size > 1 && !isOutside; ++i) {
      isOutside = hasNoneLeftOf(simplex.points[i], simplex.points[i + 1], corners);
    }
    return !isOutside;
  });
}

std::vector<std::uint32_t> KeepClear::reachedBy(const Covers& polygons, Pace& pace) const {
  std::vector<bool> isReached(geometryCount_);
  std::vector<Point> closed;
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    pace.step();
    closed.assign(polygons.corners(i).begin(), polygons.corners(i).end());
    closed.push_back(polygons.corners(i).front());
    const FlatOutline polygon = detail::outlineOf(ringOfClosed(closed));
    tree_.any(Box::of(closed), [&](std::uint32_t index) {
      const Simplex& simplex = simplices_[index];
      const Ring ring = ringOfClosed({simplex.points.data(), simplex.size + 1});
      if (!isReached[simplex.geometry]) {
        isReached[simplex.geometry] = meets(polygon, detail::outlineOf(ring));
      }
      return false;
    });
  }
  std::vector<std::uint32_t> reached;
  for (std::uint32_t geometry = 0; geometry < geometryCount_; ++geometry) {
    if (isReached[geometry]) reached.push_back(geometry);
  }
  return reached;
}

}  // namespace convex_cover::detail::meshing
