#pragma once

#include <convex_cover/detail/ring_store.h>

#include <span>

namespace convex_cover::detail {

inline constexpr std::size_t kMostTinyVertices = 12;

/// A shortcut to the hull of a few vertices, written at store.room(). It gives a ring of size 0 for
/// all but the plain case: for too few or too many vertices, a minus zero, a coordinate that is not
/// finite, or a vertex that doubles prove neither a corner nor inside.
Ring tinyHull(std::span<const Point> vertices, RingStore& store);

}  // namespace convex_cover::detail
