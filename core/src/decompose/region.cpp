#include "decompose/region.h"

#include <algorithm>

namespace convex_cover::detail::decomposing {

bool isHull(Rings shape, std::span<const Point> hull) {
  std::span<const Point> ring = shape.points;
  if (ring.size() > 1 && ring.front() == ring.back()) ring = ring.first(ring.size() - 1);
  const std::size_t count = hull.size();
  if (shape.ends.size() != 1 || ring.size() != count) return false;
  const std::size_t start = std::ranges::find(ring, hull[0]) - ring.begin();
  const auto follows = [&](std::size_t stride) {
    for (std::size_t i = 0, at = start % count; i < count; ++i, at = (at + stride) % count) {
      if (ring[at] != hull[i]) return false;
    }
    return true;
  };
  return follows(1) || follows(count - 1);
}

}  // namespace convex_cover::detail::decomposing
