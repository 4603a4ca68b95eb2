#include "check/disjoint_layer.h"

#include "hull/distance.h"
#include "support/sorting.h"
#include "sweep/look_ahead.h"

namespace convex_cover::detail {
namespace {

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
    while (under != kNoPlace && over != kNoPlace &&
           areWithin(outlineOf(rings[under]), outlineOf(rings[over]), gap)) {
      poller.tick();
      const std::uint32_t dropped = loser(under, over);
      isDropped[dropped] = true;
      under = line.below(dropped);
      over = line.above(dropped);
      line.close(dropped);
    }
  };
  const Buffer<Event> events = sortedEvents(rings, gap, team);
  for (std::size_t now = 0; now < events.size(); ++now) {
    LookAhead(line, rings).before(now, events.size(), [&](std::size_t i) { return events[i]; });
    const Event& event = events[now];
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
  const Buffer<Keyed> order = sortedByPoint(points, team);
  const LookAhead lookAhead(line, rings);
  Buffer<std::uint32_t> holders(points.size(), kNoHolder);
  for (std::size_t rank = 0, now = 0; rank < order.size(); ++rank) {
    lookAhead.before(rank, order.size(), [&](std::size_t i) {
      return Event{points[order[i].index], kNoPlace, Event::kEnters};
    });
    const Point p = points[order[rank].index];
    for (; now < events.size(); ++now) {
      const Event& event = events[now];
      if (event.way == Event::kEnters ? p < event.corner : !(event.corner < p)) break;
      lookAhead.before(now, events.size(), [&](std::size_t i) { return events[i]; });
      poller.tick();
      if (event.way == Event::kEnters) {
        enter(line, rings, event);
      } else {
        line.close(event.ring);
      }
    }
    poller.tick();
    const SweepLine::Slot slot = line.locate(p);
    for (const std::uint32_t ring : {slot.under, slot.over}) {
      if (ring != kNoPlace && contains(outlineOf(rings[ring]), p))
        holders[order[rank].index] = ring;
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
