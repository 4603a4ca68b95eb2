#pragma once

#include "support/box.h"

namespace convex_cover::detail {

/// Keeps the box in `store` as a ring of one, two or four corners, with no minus zero.
inline Ring ringOf(const Box& box, RingStore& store) {
  const Point low{box.minX + 0.0, box.minY + 0.0};
  const Point high{box.maxX + 0.0, box.maxY + 0.0};
  Point* points = store.room(5);
  std::uint32_t size = 0;
  const bool hasArea = low.x < high.x && low.y < high.y;
  points[size++] = low;
  if (hasArea) points[size++] = {high.x, low.y};
  if (low != high) points[size++] = high;
  if (hasArea) points[size++] = {low.x, high.y};
  points[size] = low;
  const Ring ring{points, size, size / 2};
  store.keep(ring);
  return ring;
}

}  // namespace convex_cover::detail
