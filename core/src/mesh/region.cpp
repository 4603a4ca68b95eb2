#include "mesh/region.h"

#include <algorithm>
#include <array>

#include "exact/predicates.h"
#include "support/box.h"

namespace convex_cover::detail::meshing {
namespace {

std::span<const Point> unclosed(std::span<const Point> ring) {
  return ring.size() > 1 && ring.front() == ring.back() ? ring.first(ring.size() - 1) : ring;
}

bool segmentsMeet(Point a, Point b, Point c, Point d) {
  return Box::of(std::array{a, b}).meets(Box::of(std::array{c, d})) &&
         orient(a, b, c) * orient(a, b, d) <= 0 && orient(c, d, a) * orient(c, d, b) <= 0;
}

}  // namespace

bool isHull(Rings shape, std::span<const Point> hull) {
  const std::span<const Point> ring = unclosed(shape.points);
  const std::size_t count = hull.size();
  if (shape.ends.size() != 1 || ring.size() != count) return false;
  const std::size_t start = std::ranges::find(ring, hull[0]) - ring.begin();
  const auto follows = [&](std::size_t stride) {
    for (std::size_t i = 0, at = start; i < count; ++i, at += stride) {
      if (at >= count) at -= count;
      if (ring[at] != hull[i]) return false;
    }
    return true;
  };
  return follows(1) || follows(count - 1);
}

std::optional<Region> regionIfPlain(Rings shape) {
  constexpr std::size_t kMostVertices = 48;
  const std::span<const Point> ring = unclosed(shape.points);
  const std::size_t count = ring.size();
  if (shape.ends.size() != 1 || count < 3 || count > kMostVertices) return std::nullopt;
  const auto at = [&](std::size_t i) { return ring[i < count ? i : i - count]; };
  const auto turnAt = [&](std::size_t i) { return orient(at(i + count - 1), at(i), at(i + 1)); };
  for (std::size_t i = 0; i < count; ++i) {
    if (turnAt(i) == 0) return std::nullopt;
    for (std::size_t k = i + 2; k < count - (i == 0 ? 1 : 0); ++k) {
      if (segmentsMeet(at(i), at(i + 1), at(k), at(k + 1))) return std::nullopt;
    }
  }
  Region region = Region::ofRing(ring);
  if (turnAt(std::min_element(ring.begin(), ring.end()) - ring.begin()) < 0) {
    std::ranges::reverse(region.points);
  }
  return region;
}

}  // namespace convex_cover::detail::meshing
