#pragma once

#include <convex_cover/detail/ring_store.h>

#include <vector>

namespace convex_cover::detail::simplifying {

/// A way to outline a cover.
struct Estimate {
  double area;
  std::uint32_t corners;
};

/// Appends the ring's own area and corners, and then about what it would have with ever fewer, in
/// the open, down to `fewest`. Above 32 corners the steps are of an eighth, but none passes
/// `landmark`. Linear.
void estimateAreas(const Ring& ring, double scale, std::size_t landmark, std::size_t fewest,
                   std::vector<Estimate>& estimates);

}  // namespace convex_cover::detail::simplifying
