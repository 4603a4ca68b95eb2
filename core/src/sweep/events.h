#pragma once

#include "merging/partition.h"
#include "support/thread_team.h"

namespace convex_cover::detail {

/// The corners of all pieces in rising order. A corner's place in it is its rank.
struct Events {
  enum Role : std::uint8_t { kOnLower = 1, kOnUpper = 2, kLeast = 4 };

  /// Throws std::length_error past kMaxCorners.
  Events(const Partition& partition, ThreadTeam& team);

  std::size_t size() const { return corners.size(); }

  Buffer<Point> corners;
  Buffer<std::uint32_t> pieces;
  Buffer<std::uint8_t> roles;
};

}  // namespace convex_cover::detail
