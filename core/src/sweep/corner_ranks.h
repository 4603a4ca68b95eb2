#pragma once

#include <convex_cover/detail/ring_store.h>

#include "support/thread_team.h"

namespace convex_cover::detail {

/// The distinct corners of all atoms in rising order. A corner's place in it is its rank. They
/// are sorted only once a trie needs them.
class CornerRanks {
 public:
  CornerRanks(std::span<const Ring> atoms, ThreadTeam& team) : atoms_(atoms), team_(team) {}

  /// Throws std::length_error past kMaxCorners.
  std::span<const Point> corners();

  /// The rank of a corner, which from now on names `atom`. Needs corners() called. O(log N), and
  /// faster near the last one.
  std::uint32_t claim(Point corner, std::uint32_t atom);

  std::uint32_t atomOf(std::uint32_t rank) const { return owners_[rank]; }

 private:
  std::span<const Ring> atoms_;
  ThreadTeam& team_;
  Buffer<Point> corners_;
  Buffer<std::uint32_t> owners_;
  std::size_t lastRank_ = 0;
};

}  // namespace convex_cover::detail
