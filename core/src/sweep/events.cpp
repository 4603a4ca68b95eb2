#include "sweep/events.h"

#include "exact/offsets.h"
#include "support/sorting.h"

namespace convex_cover::detail {

Buffer<Event> sortedEvents(std::span<const Ring> rings, double gap, ThreadTeam& team) {
  Buffer<Point> ends(rings.size());
  const auto sortInto = [&](Event* events, Event::Way way) {
    team.forSlices(rings.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        ends[i] = rings[i].points[way == Event::kEnters ? 0 : rings[i].greatest];
      }
    });
    const Buffer<Keyed> order = sortedByPoint(ends, team);
    team.forSlices(rings.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        events[i] = {ends[order[i].index], order[i].index, way};
      }
    });
  };
  Buffer<Event> entering(rings.size());
  Buffer<Event> events(2 * rings.size());
  Event* leaving = events.data() + rings.size();
  sortInto(entering.data(), Event::kEnters);
  sortInto(leaving, Event::kLeaves);

  // No ring leaves before it enters, so neither list runs out too soon or is overwritten.
  Event* next = events.data();
  for (const Event& entry : entering) {
    while (true) {
      const int byX = compareToSum(entry.corner.x, leaving->corner.x, gap);
      if (byX < 0 || (byX == 0 && entry.corner.y <= leaving->corner.y)) break;
      *next++ = *leaving++;
    }
    *next++ = entry;
  }
  return events;
}

}  // namespace convex_cover::detail
