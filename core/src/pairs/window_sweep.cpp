#include "pairs/window_sweep.h"

#include <array>

#include "pairs/lookouts.h"
#include "sweep/look_ahead.h"

namespace convex_cover::detail {
namespace {

using Spine = std::array<Point, 2>;

/// The least and the greatest corner, with x and y swapped for the y axis.
Spine spineOf(const Ring& ring, Axis axis) {
  if (axis == Axis::kX) return {ring.points[0], ring.points[ring.greatest]};
  Spine spine{{{HUGE_VAL, 0}, {-HUGE_VAL, 0}}};
  for (const Point p : ring.corners()) {
    spine = {std::min(spine[0], Point{p.y, p.x}), std::max(spine[1], Point{p.y, p.x})};
  }
  return spine;
}

/// The line holds the rings that span the whole window.
class WindowSweep {
 public:
  WindowSweep(Axis axis, PairList& list, ThreadTeam& team)
      : list_(list), distance_(list.distance()), poller_(team), line_(list.rings().size(), 0) {
    Buffer<Spine> spines(list.rings().size());
    std::ranges::transform(list.rings(), spines.begin(),
                           [&](const Ring& ring) { return spineOf(ring, axis); });
    Buffer<Point> ends(spines.size());
    for (const int end : {0, 1}) {
      for (std::size_t i = 0; i < spines.size(); ++i) ends[i] = spines[i][end];
      byEnd_[end].reserve(spines.size());
      for (const Keyed item : sortedByPoint(ends, team)) {
        byEnd_[end].push_back({spines[item.index], item.index});
      }
    }
  }

  void run() {
    slide();
    rankFromBelow();
    replay(false);
    replay(true);
  }

 private:
  struct Entry {
    Spine spine;
    std::uint32_t ring;
  };

  struct Change {
    std::uint32_t under;
    std::uint32_t ring;
    std::uint32_t over;
    bool enters;
  };

  /// One kind of event for every ring: the window starts `lead` distances before one of its ends.
  struct Cursor {
    int end;
    int lead;
    std::size_t next = 0;
  };

  void slide() {
    // In the order that breaks ties: entering, the window centred on either end, and leaving.
    std::array<Cursor, 4> cursors{{{0, 0}, {0, 1}, {1, 1}, {1, 2}}};
    const auto xOf = [&](const Cursor& c) { return byEnd_[c.end][c.next].spine[c.end].x; };
    for (std::size_t left = cursors.size() * byEnd_[0].size(); left > 0; --left) {
      poller_.tick();
      Cursor* first = nullptr;
      for (Cursor& cursor : cursors) {
        if (cursor.next == byEnd_[0].size()) continue;
        if (first == nullptr ||
            compareToSum(xOf(cursor), xOf(*first), (cursor.lead - first->lead) * distance_) < 0) {
          first = &cursor;
        }
      }
      const Buffer<Entry>& entries = byEnd_[first->end];
      LookAhead(line_, list_.rings()).before(first->next, entries.size(), [&](std::size_t i) {
        return Event{entries[i].spine[first->end], entries[i].ring,
                     first->lead == 2 ? Event::kLeaves : Event::kEnters};
      });
      visit(entries[first->next++], *first);
    }
  }

  void visit(const Entry& entry, const Cursor& kind) {
    const bool isLong = compareToSum(entry.spine[1].x, entry.spine[0].x, 2 * distance_) >= 0;
    if (kind.lead == 2) {
      if (!isLong) return;
      changes_.push_back({line_.below(entry.ring), entry.ring, line_.above(entry.ring), false});
      return line_.close(entry.ring);
    }
    SweepLine::Slot slot = line_.locate(entry.spine[kind.end]);
    if (kind.lead == 0 && isLong) {
      changes_.push_back({slot.under, entry.ring, slot.over, true});
      return line_.open(entry.ring, slot, entry.spine[0], entry.spine[1]);
    }
    const auto isNear = [&](std::uint32_t other) {
      return other != kNoPlace && list_.addIfNear(entry.ring, other);
    };
    while (isNear(slot.under)) slot.under = line_.below(slot.under);
    while (isNear(slot.over)) slot.over = line_.above(slot.over);
  }

  /// Numbers the rings so that they always stood on the line in that order.
  void rankFromBelow() {
    Buffer<std::uint32_t> links(list_.rings().size());
    std::uint32_t lowest = kNoPlace;
    for (const Change& change : changes_) {
      if (!change.enters) continue;
      std::uint32_t& before = change.under == kNoPlace ? lowest : links[change.under];
      links[change.ring] = std::exchange(before, change.ring);
    }
    for (std::uint32_t ring = lowest; ring != kNoPlace;) {
      ringOfRank_.push_back(ring);
      ring = std::exchange(links[ring], ringOfRank_.size() - 1);
    }
    ranked_.resize(ringOfRank_.size());
    std::ranges::transform(ringOfRank_, ranked_.begin(),
                           [&](std::uint32_t ring) { return store_.copy(list_.rings()[ring]); });
    for (Change& change : changes_) {
      for (std::uint32_t* ring : {&change.under, &change.ring, &change.over}) {
        if (*ring != kNoPlace) *ring = links[*ring];
      }
    }
  }

  void replay(bool isUpsideDown) {
    const auto turned = [&](std::uint32_t rank) -> std::uint32_t {
      return isUpsideDown && rank != kNoPlace ? ringOfRank_.size() - 1 - rank : rank;
    };
    Lookouts lookouts(ringOfRank_.size(), [&](std::uint32_t a, std::uint32_t b) {
      const bool isNear = list_.areNear(ranked_[turned(a)], ranked_[turned(b)]);
      if (isNear) list_.add(ringOfRank_[turned(a)], ringOfRank_[turned(b)]);
      return isNear;
    });
    for (std::size_t now = 0; now < changes_.size(); ++now) {
      const auto ahead = [&](std::size_t by) {
        return changes_[std::min(now + by, changes_.size() - 1)];
      };
      for (const std::uint32_t rank : {ahead(12).under, ahead(12).ring, ahead(12).over}) {
        if (rank == kNoPlace) continue;
        CONVEX_COVER_PREFETCH(lookouts.addressOf(turned(rank)));
        CONVEX_COVER_PREFETCH(&ranked_[rank]);
      }
      for (const std::uint32_t rank : {ahead(6).under, ahead(6).ring, ahead(6).over}) {
        if (rank != kNoPlace) CONVEX_COVER_PREFETCH(ranked_[rank].points);
      }
      Change change = changes_[now];
      poller_.tick();
      if (isUpsideDown) std::swap(change.under, change.over);
      if (change.enters) {
        lookouts.enter(turned(change.under), turned(change.ring), turned(change.over));
      } else {
        lookouts.leave(turned(change.under), turned(change.ring), turned(change.over));
      }
    }
  }

  PairList& list_;
  double distance_;
  CancelPoller poller_;
  std::array<Buffer<Entry>, 2> byEnd_;
  SweepLine line_;
  Buffer<Change> changes_;
  Buffer<std::uint32_t> ringOfRank_;
  RingStore store_;
  Buffer<Ring> ranked_;  ///< Copies by rank, so that neighbours share the cache.
};

}  // namespace

void sweepWindow(Axis axis, PairList& list, ThreadTeam& team) {
  WindowSweep(axis, list, team).run();
}

}  // namespace convex_cover::detail
