#pragma once

#include <convex_cover/detail/ring_store.h>

#include <span>

namespace convex_cover::detail {

/// Keeps the hull of the vertices in `store`. O(n log n). Throws std::invalid_argument if there
/// is no vertex or a coordinate is not finite.
Ring convexHull(std::span<const Point> vertices, RingStore& store);

/// convexHull() for finite vertices, in O(n) if they already form a ring as Ring has it, unclosed.
Ring convexHullOfRing(std::span<const Point> vertices, RingStore& store);

}  // namespace convex_cover::detail
