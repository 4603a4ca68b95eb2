#include "check/disjoint_layer.h"

#include "hull/distance.h"
#include "support/sorting.h"
#include "sweep/events.h"
#include "sweep/sweep_line.h"

namespace convex_cover::detail {
namespace {

constexpr std::uint32_t kNone = SweepLine::kNone;

SweepLine::Slot enter(SweepLine& line, std::span<const Ring> rings, const Event& event) {
  const Ring& ring = rings[event.ring];
  const SweepLine::Slot slot = line.locate(event.corner);
  line.open(event.ring, slot, event.corner, ring.points[ring.greatest]);
  return slot;
}

}  // namespace

void thinToLayer(std::span<const Ring> rings, double gap, ThreadTeam& team,
                 const std::function<std::uint32_t(std::uint32_t, std::uint32_t)>& loser) {
  SweepLine line(rings.size(), gap);
  std::vector<bool> isDropped(rings.size());
  CancelPoller poller(team);
  const auto part = [&](std::uint32_t under, std::uint32_t over) {
    while (under != kNone && over != kNone &&
           areWithin(outlineOf(rings[under]), outlineOf(rings[over]), gap)) {
      poller.tick();
      const std::uint32_t dropped = loser(under, over);
      isDropped[dropped] = true;
      under = line.below(dropped);
      over = line.above(dropped);
      line.close(dropped);
    }
  };
  for (const Event& event : sortedEvents(rings, gap, team)) {
    poller.tick();
    if (event.way == Event::kEnters) {
      part(enter(line, rings, event).under, event.ring);
      if (!isDropped[event.ring]) part(event.ring, line.above(event.ring));
    } else if (!isDropped[event.ring]) {
      const SweepLine::Slot slot{line.below(event.ring), line.above(event.ring)};
      line.close(event.ring);
      part(slot.under, slot.over);
    }
  }
}

Buffer<std::uint32_t> locateInLayer(std::span<const Ring> rings, std::span<const Point> points,
                                    ThreadTeam& team) {
  SweepLine line(rings.size(), 0);
  CancelPoller poller(team);
  const Buffer<Event> events = sortedEvents(rings, 0, team);
  auto next = events.begin();
  Buffer<std::uint32_t> holders(points.size(), kNoHolder);
  for (const Keyed item : sortedByPoint(points, team)) {
    const Point p = points[item.index];
    for (; next != events.end(); ++next) {
      poller.tick();
      if (next->way == Event::kEnters ? p < next->corner : !(next->corner < p)) break;
      if (next->way == Event::kEnters) {
        enter(line, rings, *next);
      } else {
        line.close(next->ring);
      }
    }
    const SweepLine::Slot slot = line.locate(p);
    for (const std::uint32_t ring : {slot.under, slot.over}) {
      if (ring != kNone && contains(outlineOf(rings[ring]), p)) holders[item.index] = ring;
    }
  }
  return holders;
}

Buffer<Ring> pick(std::span<const Ring> rings, std::span<const std::uint32_t> indices) {
  Buffer<Ring> picked(indices.size());
  for (std::size_t i = 0; i < indices.size(); ++i) picked[i] = rings[indices[i]];
  return picked;
}

}  // namespace convex_cover::detail
