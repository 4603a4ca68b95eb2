#pragma once

#include <convex_cover/detail/ring_store.h>

#include "support/thread_team.h"

namespace convex_cover::detail {

/// A ring, grown by half the gap, enters the sweep line or leaves it.
struct Event {
  /// The line is half a gap to the left of the least corner, or to the right of the greatest.
  enum Way : std::int32_t { kEnters = -1, kLeaves = 1 };

  Point corner;
  std::uint32_t ring;
  Way way;
};

/// Two events for each ring, in the order of their points. At one point, all enter before any
/// leaves.
Buffer<Event> sortedEvents(std::span<const Ring> rings, double gap, ThreadTeam& team);

}  // namespace convex_cover::detail
