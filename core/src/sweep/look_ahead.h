#pragma once

#include <algorithm>

#include "sweep/events.h"
#include "sweep/sweep_line.h"

namespace convex_cover::detail {

/// A long sweep line is all cache misses. This takes those of the next few events together: each
/// loop's loads are independent, and each follows the pointers that the last has fetched.
class LookAhead {
 public:
  LookAhead(const SweepLine& line, std::span<const Ring> rings) : line_(line), rings_(rings) {}

  /// Call it before each of `count` events, in order. eventAt(i) gives one; its ring may be
  /// kNoPlace. fetch(ring) lists more addresses for a ring that the events are likely to touch.
  template <class EventAt, class Fetch>
  void before(std::size_t now, std::size_t count, EventAt eventAt, Fetch fetch) const {
    constexpr std::size_t kFitsCache = 4096;
    if (now % SweepLine::kScouts != 0 || line_.size() < kFitsCache) return;
    std::array<Point, SweepLine::kScouts> entering;
    std::array<std::uint32_t, 6 * SweepLine::kScouts> touched;
    std::size_t searches = 0;
    std::size_t size = 0;
    for (std::size_t i = now; i < std::min(now + SweepLine::kScouts, count); ++i) {
      const Event event = eventAt(i);
      if (event.way == Event::kEnters) entering[searches++] = event.corner;
      if (event.ring == kNoPlace) continue;
      touched[size++] = event.ring;
      CONVEX_COVER_PREFETCH(line_.addressOf(event.ring));
      CONVEX_COVER_PREFETCH(&rings_[event.ring]);
    }
    line_.scout(std::span(entering).first(searches), std::span(touched).subspan(size));
    size += searches;
    for (std::size_t i = 0, places = size; i < places; ++i) {
      touched[size++] = line_.below(touched[i]);
      touched[size++] = line_.above(touched[i]);
    }
    const std::span rings(touched.begin(),
                          std::remove(touched.begin(), touched.begin() + size, kNoPlace));
    for (const std::uint32_t ring : rings) CONVEX_COVER_PREFETCH(&rings_[ring]);
    for (const std::uint32_t ring : rings) {
      CONVEX_COVER_PREFETCH(line_.addressOf(ring));
      CONVEX_COVER_PREFETCH(rings_[ring].points);
      CONVEX_COVER_PREFETCH(rings_[ring].points + rings_[ring].size);
      for (const void* address : fetch(ring)) CONVEX_COVER_PREFETCH(address);
    }
  }

  template <class EventAt>
  void before(std::size_t now, std::size_t count, EventAt eventAt) const {
    before(now, count, eventAt, [](std::uint32_t /*ring*/) { return std::span<const void*>(); });
  }

 private:
  const SweepLine& line_;
  std::span<const Ring> rings_;
};

}  // namespace convex_cover::detail
