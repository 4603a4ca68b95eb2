#pragma once

#include <convex_cover/detail/ring_store.h>

#include <bit>
#include <cstdint>
#include <span>

namespace convex_cover::detail {

inline bool isMinusZero(double value) {
  return std::bit_cast<std::uint64_t>(value) == std::bit_cast<std::uint64_t>(-0.0);
}

/// Zero and minus zero make equal points with different bits. Of those, a result keeps the one
/// with the least rank, so that it does not depend on the order of the input.
inline int zeroRank(Point p) {
  return 2 * static_cast<int>(isMinusZero(p.x)) + static_cast<int>(isMinusZero(p.y));
}

/// Replaces each corner of the closed ring by the equal candidate of least zeroRank. `suspects`
/// are the positions of the corners whose rank is not zero: at most five.
void preferPlusZero(Point* ring, std::span<const std::uint32_t> suspects,
                    std::span<const Point> candidates);

/// Calls repair(suspects) if the ring has a corner with a minus zero.
template <class Repair>
void ifMinusZero(const Ring& ring, Repair repair) {
  std::uint32_t suspects[5];
  std::size_t count = 0;
  for (std::uint32_t i = 0; i <= ring.size; ++i) {
    if (zeroRank(ring.points[i]) != 0) suspects[count++] = i;
  }
  if (count != 0) repair(std::span<const std::uint32_t>(suspects, count));
}

}  // namespace convex_cover::detail
