#include "hull/minus_zero.h"

namespace convex_cover::detail {

void preferPlusZero(Point* ring, std::span<const std::uint32_t> suspects,
                    std::span<const Point> candidates) {
  for (const std::uint32_t position : suspects) {
    Point& corner = ring[position];
    for (const Point p : candidates) {
      if (p == corner && zeroRank(p) < zeroRank(corner)) corner = p;
    }
  }
}

}  // namespace convex_cover::detail
