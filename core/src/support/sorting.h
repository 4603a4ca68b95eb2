#pragma once

#include <convex_cover/detail/buffer.h>
#include <convex_cover/point.h>

#include <cstdint>
#include <span>

#include "support/thread_team.h"

namespace convex_cover::detail {

/// An index with the key to sort it by.
struct Keyed {
  std::uint32_t key;
  std::uint32_t index;
};

/// A stable radix sort on the low `bits` bits of the keys, whose other bits must be zero.
void sortByKey(std::span<Keyed> items, unsigned bits, ThreadTeam& team);

/// The indices of the points in rising order of point, and of index among equals. O(n log n), and
/// close to linear unless the x values cluster. The keys mean nothing.
Buffer<Keyed> sortedByPoint(std::span<const Point> points, ThreadTeam& team);

/// The indices of the points along a Hilbert curve, with their rising places on it. Crowded places
/// are ordered again on a finer curve, so a far outlier does no harm.
Buffer<Keyed> sortedByPlace(std::span<const Point> points, ThreadTeam& team);

}  // namespace convex_cover::detail
