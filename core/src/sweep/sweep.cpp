#include "sweep/sweep.h"

#include "hull/distance.h"
#include "sweep/arcs.h"
#include "sweep/filed_corners.h"
#include "sweep/look_ahead.h"

namespace convex_cover::detail {
namespace {

class Sweep {
 public:
  Sweep(Partition& partition, double gap, const Tuning& tuning, ThreadTeam& team)
      : partition_(partition),
        gap_(gap),
        team_(team),
        poller_(team),
        events_(sortedEvents(partition.rings(), gap, team)),
        line_(partition.size(), gap),
        placeOf_(partition.size(), kNoPlace),
        pairedSince_(partition.size()),
        ranks_(partition.rings(), team),
        ceilings_(ranks_, partition.size(), kUpper, gap, tuning, team),
        floors_(ranks_, partition.size(), kLower, gap, tuning, team) {
    facings_.reserve(3 * partition.size());  // Touched only as it fills.
  }

  void run() {
    const LookAhead lookAhead(line_, partition_.rings());
    const auto addressesOf = [&](std::uint32_t atom) {
      return std::array<const void*, 4>{&placeOf_[atom], &pairedSince_[atom],
                                        partition_.addressOf(atom),
                                        partition_.sets().addressOf(atom)};
    };
    for (; now_ < events_.size(); ++now_) {
      lookAhead.before(
          now_, events_.size(), [&](std::size_t i) { return events_[i]; }, addressesOf);
      poller_.tick();
      const Event& event = events_[now_];
      event.way == Event::kEnters ? enter(event.ring) : leave(event);
      constexpr std::size_t kReportEvery = 1024;
      if ((now_ + 1) % (2 * kReportEvery) == 0) team_.advance(kReportEvery);
    }
  }

 private:
  /// Two places that were neighbours from one event to another.
  struct Facing {
    std::uint32_t under;
    std::uint32_t over;
    std::uint32_t since;
    std::uint32_t until;
  };

  void enter(std::uint32_t atom) {
    const Ring& ring = partition_.atom(atom);
    const SweepLine::Slot slot = line_.locate(ring.points[0]);
    for (const std::uint32_t neighbour : {slot.over, slot.under}) {
      if (absorbIfReached(neighbour, atom)) return settle(neighbour);
    }
    fileBetween(slot.under, slot.over);
    line_.open(atom, slot, ring.points[0], ring.points[ring.greatest]);
    placeOf_[atom] = atom;
    pairWithAbove(slot.under);
    pairWithAbove(atom);
  }

  void leave(const Event& event) {
    std::uint32_t& place = placeOf_[partition_.coverOf(event.ring)];
    if (place == kNoPlace || line_.greatest(place) != event.corner) return;
    const std::uint32_t under = line_.below(place);
    const std::uint32_t over = line_.above(place);
    close(std::exchange(place, kNoPlace));
    if (absorbIfReached(under, over)) settle(under);
  }

  /// Files nothing between the place and `merging`, which is about to absorb it.
  void close(std::uint32_t place, std::uint32_t merging = kNoPlace) {
    const std::uint32_t under = line_.below(place);
    const std::uint32_t over = line_.above(place);
    if (under != merging) fileBetween(under, place);
    if (over != merging) fileBetween(place, over);
    line_.close(place);
    pairWithAbove(under);
  }

  void pairWithAbove(std::uint32_t place) {
    if (place != kNoPlace) pairedSince_[place] = now_;
  }

  /// For two places that are about to stop being neighbours. Only a merge reads what is filed, so
  /// the filing waits for one.
  void fileBetween(std::uint32_t under, std::uint32_t over) {
    if (under == kNoPlace || over == kNoPlace || pairedSince_[under] == now_) return;
    facings_.push_back({under, over, pairedSince_[under], now_});
  }

  void fileFacings() {
    const auto ahead = [&](std::size_t i) { return facings_[std::min(i, facings_.size() - 1)]; };
    for (std::size_t i = 0; i < facings_.size(); ++i) {
      CONVEX_COVER_PREFETCH(&events_[ahead(i + 8).since]);
      for (const std::uint32_t place : {ahead(i + 8).under, ahead(i + 8).over}) {
        CONVEX_COVER_PREFETCH(&partition_.atom(place));
        CONVEX_COVER_PREFETCH(partition_.addressOf(place));
        CONVEX_COVER_PREFETCH(partition_.sets().addressOf(place));
        CONVEX_COVER_PREFETCH(partition_.sets().addressOfWeight(place));
      }
      CONVEX_COVER_PREFETCH(ceilings_.addressOf(ahead(i + 8).under));
      CONVEX_COVER_PREFETCH(floors_.addressOf(ahead(i + 8).over));
      CONVEX_COVER_PREFETCH(partition_.atom(ahead(i + 4).under).points);
      CONVEX_COVER_PREFETCH(partition_.atom(ahead(i + 4).over).points);
      file(facings_[i]);
    }
    facings_.clear();
  }

  /// Gives each of the two the corners of the other that have faced it.
  void file(const Facing& facing) {
    const Column since{events_[facing.since].corner.x, events_[facing.since].way};
    const Column until{events_[facing.until].corner.x, events_[facing.until].way};
    const auto fileChain = [&](std::uint32_t cover, Side side, FiledCorners& lists,
                               std::uint32_t target) {
      partition_.visit(cover, [&](const auto& hull) {
        forEachArc(hull.chain(side), hull.least, side, gap_, since, until, [&](Point corner) {
          poller_.tick();
          lists.file(target, corner, cover);
          partition_.sets().addWeight(target);
        });
      });
    };
    const std::uint32_t lower = partition_.coverOf(facing.under);
    const std::uint32_t upper = partition_.coverOf(facing.over);
    fileChain(upper, kLower, ceilings_, lower);
    fileChain(lower, kUpper, floors_, upper);
  }

  /// Grows the cover at a place until it reaches no filed corner and neither neighbour.
  void settle(std::uint32_t place) {
    do {
      while (!reached_.empty()) {
        const std::uint32_t atom = reached_.back();
        reached_.pop_back();
        poller_.tick();
        if (partition_.coverOf(atom) != partition_.coverOf(place)) absorb(place, atom);
      }
    } while (absorbIfReached(place, line_.above(place)) ||
             absorbIfReached(place, line_.below(place)));
  }

  bool absorbIfReached(std::uint32_t place, std::uint32_t atom) {
    if (place == kNoPlace || atom == kNoPlace) return false;
    poller_.tick();
    const bool reached = partition_.visit(partition_.coverOf(place), [&](const auto& a) {
      return partition_.visit(partition_.coverOf(atom),
                              [&](const auto& b) { return areWithin(a, b, gap_); });
    });
    if (reached) absorb(place, atom);
    return reached;
  }

  /// Any covers between the two on the line now meet the merged hull, so settle() takes them next.
  void absorb(std::uint32_t place, std::uint32_t atom) {
    const std::uint32_t vacated = placeOf_[partition_.coverOf(atom)];
    if (vacated != kNoPlace) close(vacated, place);
    fileFacings();
    const UnionFind::Roots roots = partition_.merge(place, atom);
    placeOf_[roots.heavy] = place;
    partition_.visit(roots.heavy, [&](const auto& hull) {
      line_.setSpine(place, hull.least, hull.greatest);
      ceilings_.merge(roots, hull, partition_.newEdges(), reached_);
      floors_.merge(roots, hull, partition_.newEdges(), reached_);
    });
  }

  Partition& partition_;
  double gap_;
  ThreadTeam& team_;
  CancelPoller poller_;
  Buffer<Event> events_;
  std::uint32_t now_ = 0;
  SweepLine line_;
  Buffer<std::uint32_t> placeOf_;      ///< For each cover, its place on the line or kNoPlace.
  Buffer<std::uint32_t> pairedSince_;  ///< For each place, the event that gave it the one above.
  Buffer<Facing> facings_;
  CornerRanks ranks_;
  FiledCorners ceilings_;
  FiledCorners floors_;
  std::vector<std::uint32_t> reached_;  ///< Atoms whose filed corners the growing hull reaches.
};

}  // namespace

void sweep(Partition& partition, double gap, const Tuning& tuning, ThreadTeam& team) {
  Sweep(partition, gap, tuning, team).run();
}

}  // namespace convex_cover::detail
