#pragma once

#include <convex_cover/shapes.h>

#include <stdexcept>
#include <string>

namespace convex_cover::detail {

inline void requireWithinCornerLimit(std::size_t corners) {
  if (corners > kMaxCorners) {
    throw std::length_error("more than " + std::to_string(kMaxCorners) + " hull corners");
  }
}

}  // namespace convex_cover::detail
