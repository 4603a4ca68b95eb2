#include "simplify/cap.h"

#include <convex_cover/detail/prefetch.h>
#include <convex_cover/simplify.h>

#include <algorithm>
#include <array>
#include <deque>
#include <tuple>
#include <unordered_map>

#include "simplify/closure.h"

namespace convex_cover::detail::simplifying {
namespace {

/// Runs task(slot, fitter, worker) for every cover, in parallel.
template <class Task>
void forEachSlot(const Layout& layout, ThreadTeam& team, Task task) {
  constexpr std::size_t kBatch = 512;
  team.forEach((layout.size() + kBatch - 1) / kBatch, [&](std::size_t batch, unsigned worker) {
    Fitter fitter(layout, team);
    const std::size_t end = std::min<std::size_t>(layout.size(), (batch + 1) * kBatch);
    for (std::size_t slot = batch * kBatch; slot < end; ++slot) {
      if (!layout.isMergedAway(slot)) task(slot, fitter, worker);
    }
    team.advance(end - batch * kBatch);
  });
}

/// Larger covers choose first, as they have more area to lose.
std::pair<double, Slot> turnOf(const Layout& layout, Slot slot) {
  return {-layout.area(layout.hull(slot)), slot};
}

template <class Predicate>
Slots slotsInTurn(const Layout& layout, Predicate isWanted) {
  std::vector<std::pair<double, Slot>> turns;
  for (Slot slot = 0; slot < layout.size(); ++slot) {
    if (!layout.isMergedAway(slot) && isWanted(slot)) turns.push_back(turnOf(layout, slot));
  }
  std::ranges::sort(turns);
  Slots slots;
  slots.reserve(turns.size());
  for (const auto& turn : turns) slots.push_back(turn.second);
  return slots;
}

/// The outlines that a wish meets. The list is cut short at kManyNeighbours.
Slots rivalsOf(const Layout& layout, Slot slot, const Ring& wish) {
  Slots rivals;
  layout.findNear(wish, Boundary::kOutline, slot, rivals, kManyNeighbours);
  return rivals;
}

/// Every neighbour of a cover may cost a walk round its hull. So this replaces each hull of very
/// many corners by a polygon round it, which still has far more than its cap will leave. In the
/// open that adds about 3 millionths to its area at most.
void coarsenLargeHulls(Layout& layout, const Caps& caps, ThreadTeam& team) {
  Fitter fitter(layout, team);
  for (Slot slot = 0; layout.coverCount() > 1 && slot < layout.size(); ++slot) {
    const std::size_t corners = layout.hull(slot).size;
    const std::size_t wanted = 32 * std::max<std::size_t>(32, std::min(caps[slot], corners));
    if (corners <= 8 * wanted) continue;
    const auto ring = fitter.fit(layout.hull(slot), {wanted, corners - 1}, slot, Boundary::kHull);
    if (ring) layout.setHull(slot, *ring);
  }
}

/// Changes outlines one at a time, and keeps them apart.
class Placer {
 public:
  Placer(Layout& layout, const Caps& caps, ThreadTeam& team)
      : layout_(layout), caps_(caps), fitter_(layout, team), closure_(layout, team) {}

  bool isOverCap(Slot slot) const { return layout_.outline(slot).size > caps_[slot]; }
  const Slots& blockers() const { return fitter_.blockers(); }
  Slots overCap() const {
    return slotsInTurn(layout_, [&](Slot slot) { return isOverCap(slot); });
  }

  /// Gives the cover fewer corners in the room that the other outlines leave, if it can.
  void fitBetweenOutlines(Slot slot) {
    if (!isOverCap(slot)) return;
    const CornerGoal goal = caps_.goalFor(slot, layout_.outline(slot).size);
    const auto ring = fitter_.fit(layout_.hull(slot), goal, slot, Boundary::kOutline);
    if (ring) layout_.setOutline(slot, layout_.keep(*ring));
  }

  /// `wish` is clear of the other hulls. Either the cover gives way to the outlines that it meets,
  /// or they give way to it, whichever is better.
  void place(Slot slot, const Ring& wish) {
    const Slots rivals = rivalsOf(layout_, slot, wish);
    if (rivals.empty()) return layout_.setOutline(slot, wish);
    fitBetweenOutlines(slot);
    displace(rivals, slot, wish, scoreOf(slot, rivals));
  }

  /// Meets the cap by having the neighbours' outlines give way, if all of them can within theirs.
  bool displaceNeighbours(Slot slot) {
    const Ring& hull = layout_.hull(slot);
    const auto fitted = fitter_.fit(hull, caps_.goalFor(slot, hull.size), slot, Boundary::kHull);
    if (!fitted) return false;
    const Ring wish = layout_.keep(*fitted);
    return displace(rivalsOf(layout_, slot, wish), slot, wish, {0, 0, HUGE_VAL});
  }

  /// Merges the cover with some that are in its way. Adds to `pending` all that lose their outline.
  void mergeWithBlockers(Slot slot, Slots blockers, std::size_t count, std::deque<Slot>& pending);

 private:
  /// Covers over the cap, corners over the cap, and area: the less the better.
  using Score = std::tuple<std::size_t, std::size_t, double>;

  Slots cheapestBlockers(Slot slot, Slots blockers, std::size_t count);

  Score scoreOf(Slot own, Slots slots) const {
    Score score;
    auto& [covers, corners, area] = score;
    slots.push_back(own);
    for (const Slot slot : slots) {
      area += layout_.area(layout_.outline(slot));
      if (!isOverCap(slot)) continue;
      ++covers;
      corners += layout_.outline(slot).size - caps_[slot];
    }
    return score;
  }

  /// Gives the cover its wish and fits the rivals afresh, if that beats the score.
  bool displace(const Slots& rivals, Slot slot, const Ring& wish, const Score& toBeat) {
    // A cover among thousands of neighbours must not steer round them all once for each.
    const auto isWeary = [&](Slot rival) {
      return steeredRound_[rival] > kManyNeighbours * kManyNeighbours;
    };
    if (rivals.size() == kManyNeighbours || std::ranges::any_of(rivals, isWeary)) return false;
    std::vector<std::pair<Slot, Ring>> before{{slot, layout_.outline(slot)}};
    layout_.setOutline(slot, wish);
    for (const Slot rival : rivals) {
      before.emplace_back(rival, layout_.outline(rival));
      layout_.setOutline(rival, layout_.hull(rival));
    }
    for (const Slot rival : rivals) {
      fitBetweenOutlines(rival);
      steeredRound_[rival] += fitter_.blockers().size();
    }
    if (scoreOf(slot, rivals) < toBeat) return true;
    for (const auto& [each, outline] : before) layout_.setOutline(each, outline);
    return false;
  }

  Layout& layout_;
  Caps caps_;
  Fitter fitter_;
  Closure closure_;
  std::unordered_map<Slot, std::size_t> steeredRound_;  ///< Blockers met in giving way to others.
};

Slots Placer::cheapestBlockers(Slot slot, Slots blockers, std::size_t count) {
  // Looking a little way ahead tells a merge that ends there from one that starts a chain.
  constexpr std::size_t kLookAhead = 128;
  if (blockers.size() > kLookAhead) return blockers;
  std::vector<std::pair<double, Slot>> offers;
  for (const Slot blocker : blockers) {
    closure_.start(std::array{slot, blocker});
    while (!closure_.isClosed() && closure_.slots().size() <= kLookAhead) closure_.grow();
    offers.emplace_back(closure_.addedArea(), blocker);
    closure_.putBack();
  }
  std::ranges::sort(offers);
  blockers.resize(std::min(count, offers.size()));
  for (std::size_t i = 0; i < blockers.size(); ++i) blockers[i] = offers[i].second;
  return blockers;
}

void Placer::mergeWithBlockers(Slot slot, Slots blockers, std::size_t count,
                               std::deque<Slot>& pending) {
  if (blockers.empty()) throw LimitOutOfReach();
  Slots seeds = cheapestBlockers(slot, std::move(blockers), count);
  seeds.insert(seeds.begin(), slot);
  for (closure_.start(seeds); !closure_.isClosed();) closure_.grow();
  closure_.merge();
  Slots displaced;
  layout_.findNear(layout_.hull(slot), Boundary::kOutline, slot, displaced);
  for (const Slot other : displaced) {
    layout_.setOutline(other, layout_.hull(other));
    pending.push_back(other);
  }
}

}  // namespace

void applyCaps(Layout& layout, const Caps& caps, ThreadTeam& team, double until) {
  coarsenLargeHulls(layout, caps, team);
  const double from = team.phaseEnd();
  team.beginPhase(from + 0.7 * (until - from), layout.size());
  Buffer<Ring> wishes(layout.size(), Ring{});
  std::vector<RingStore> stores(team.size());
  forEachSlot(layout, team, [&](Slot slot, Fitter& fitter, unsigned worker) {
    const Ring& ahead = layout.hull(std::min<Slot>(slot + 4, layout.size() - 1));
    CONVEX_COVER_PREFETCH(ahead.points);
    CONVEX_COVER_PREFETCH(ahead.points + ahead.size);
    const Ring& hull = layout.hull(slot);
    const auto ring = fitter.fit(hull, caps.goalFor(slot, hull.size), slot, Boundary::kHull);
    wishes[slot] = ring && hull.size > caps[slot] ? stores[worker].copy(*ring) : hull;
  });
  layout.setOutlines(wishes, stores);

  // Each wish is clear of all hulls, but not of all wishes. Of two that clash, one waits its turn.
  team.beginPhase(from + 0.8 * (until - from), layout.size());
  std::vector<std::uint8_t> waits(layout.size());
  forEachSlot(layout, team, [&](Slot slot, Fitter& /*fitter*/, unsigned /*worker*/) {
    if (wishes[slot].size == layout.hull(slot).size) return;
    const Slots rivals = rivalsOf(layout, slot, wishes[slot]);
    const auto goesFirst = [&](Slot rival) { return turnOf(layout, rival) < turnOf(layout, slot); };
    waits[slot] = rivals.size() == kManyNeighbours || std::ranges::any_of(rivals, goesFirst);
  });
  const Slots waiting = slotsInTurn(layout, [&](Slot slot) { return waits[slot] != 0; });
  for (const Slot slot : waiting) layout.setOutline(slot, layout.hull(slot));

  team.beginPhase(until, waiting.size());
  Placer placer(layout, caps, team);
  for (const Slot slot : waiting) {
    placer.place(slot, wishes[slot]);
    team.advance(1);
  }
  // Later turns may have made room.
  for (const Slot slot : placer.overCap()) {
    if (layout.outline(slot).size > wishes[slot].size) placer.place(slot, wishes[slot]);
  }
}

void retryCap(Layout& layout, const SimplifyOptions& options, ThreadTeam& team) {
  Placer placer(layout, {options}, team);
  for (const Slot slot : placer.overCap()) placer.fitBetweenOutlines(slot);
}

void mergeBlocked(Layout& layout, const SimplifyOptions& options, ThreadTeam& team) {
  Placer placer(layout, {options}, team);
  const Slots blocked = placer.overCap();
  for (std::deque<Slot> pending(blocked.begin(), blocked.end()); !pending.empty();) {
    const Slot slot = pending.front();
    pending.pop_front();
    if (layout.isMergedAway(slot)) continue;
    for (std::size_t round = 0; placer.isOverCap(slot); ++round) {
      placer.fitBetweenOutlines(slot);
      if (!placer.isOverCap(slot)) break;
      Slots blockers = placer.blockers();
      if (placer.displaceNeighbours(slot)) break;
      // A cover that keeps on merging takes more at a time, or a town would take quadratic time.
      placer.mergeWithBlockers(slot, blockers, 1 + round / 4, pending);
    }
  }
}

}  // namespace convex_cover::detail::simplifying
