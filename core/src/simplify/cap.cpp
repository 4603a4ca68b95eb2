#include "simplify/cap.h"

#include <convex_cover/detail/prefetch.h>
#include <convex_cover/simplify.h>

#include <algorithm>
#include <deque>
#include <tuple>
#include <unordered_map>

#include "simplify/fitter.h"

namespace convex_cover::detail::simplifying {
namespace {

/// Runs task(slot, fitter, worker) for every slot, in parallel.
template <class Task>
void forEachSlot(const Layout& layout, ThreadTeam& team, Task task) {
  constexpr std::size_t kBatch = 512;
  team.forEach((layout.size() + kBatch - 1) / kBatch, [&](std::size_t batch, unsigned worker) {
    Fitter fitter(layout, team);
    const std::size_t end = std::min<std::size_t>(layout.size(), (batch + 1) * kBatch);
    for (std::size_t slot = batch * kBatch; slot < end; ++slot) task(slot, fitter, worker);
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

/// Changes outlines one at a time, and keeps them apart.
class Placer {
 public:
  Placer(Layout& layout, std::size_t cap, ThreadTeam& team)
      : layout_(layout), cap_(cap), fitter_(layout, team) {}

  bool isOverCap(Slot slot) const { return layout_.outline(slot).size > cap_; }
  Slots overCap() const {
    return slotsInTurn(layout_, [&](Slot slot) { return isOverCap(slot); });
  }

  /// Gives the cover fewer corners in the room that the other outlines leave, if it can.
  void fitBetweenOutlines(Slot slot) {
    if (!isOverCap(slot)) return;
    const CornerGoal goal{cap_, layout_.outline(slot).size - std::size_t{1}};
    const auto ring = fitter_.fit(layout_.hull(slot), goal, slot, Boundary::kOutline);
    if (ring) layout_.setOutline(slot, layout_.keep(*ring));
  }

  /// `wish` is clear of the other hulls. Either the cover gives way to the outlines that it meets,
  /// or they give way to it, whichever is better.
  void place(Slot slot, const Ring& wish) {
    Slots involved;
    layout_.findNear(wish, Boundary::kOutline, slot, involved);
    if (involved.empty()) return layout_.setOutline(slot, wish);
    const Slots rivals = involved;
    involved.push_back(slot);

    fitBetweenOutlines(slot);
    // A cover among thousands of neighbours must not steer round them all once for each.
    constexpr std::size_t kMostSteering = 512;
    const auto isWeary = [&](Slot rival) { return steeredRound_[rival] > kMostSteering; };
    if (std::ranges::any_of(rivals, isWeary)) return;
    const Score givingWay = scoreOf(involved);
    std::vector<Ring> outlines;
    for (const Slot each : involved) outlines.push_back(layout_.outline(each));

    for (const Slot rival : rivals) layout_.setOutline(rival, layout_.hull(rival));
    layout_.setOutline(slot, wish);
    for (const Slot rival : rivals) {
      fitBetweenOutlines(rival);
      steeredRound_[rival] += fitter_.blockers().size();
    }
    if (scoreOf(involved) < givingWay) return;
    for (std::size_t i = 0; i < involved.size(); ++i) layout_.setOutline(involved[i], outlines[i]);
  }

  /// Merges the cover with some that are in its way. Adds to `pending` all that lose their outline.
  void mergeWithBlockers(Slot slot, std::size_t count, std::deque<Slot>& pending);

 private:
  /// Covers over the cap, corners over the cap, and area: the less the better.
  using Score = std::tuple<std::size_t, std::size_t, double>;

  Score scoreOf(const Slots& slots) const {
    Score score;
    auto& [covers, corners, area] = score;
    for (const Slot slot : slots) {
      area += layout_.area(layout_.outline(slot));
      if (!isOverCap(slot)) continue;
      ++covers;
      corners += layout_.outline(slot).size - cap_;
    }
    return score;
  }

  Layout& layout_;
  std::size_t cap_;
  Fitter fitter_;
  std::unordered_map<Slot, std::size_t> steeredRound_;  ///< Blockers met in giving way to others.
};

void Placer::mergeWithBlockers(Slot slot, std::size_t count, std::deque<Slot>& pending) {
  if (fitter_.blockers().empty()) throw LimitOutOfReach();
  std::vector<std::pair<double, Slot>> offers;
  for (const Slot blocker : fitter_.blockers()) {
    // Looking a little way ahead tells a merge that ends there from one that starts a chain.
    constexpr std::size_t kLookAhead = 16;
    const Group trial = layout_.lift({slot, blocker}, Boundary::kHull, kLookAhead);
    double added = layout_.area(trial.hull);
    for (const Slot member : trial.slots) added -= layout_.area(layout_.hull(member));
    layout_.putBack(trial);
    offers.emplace_back(added, blocker);
  }
  std::ranges::sort(offers);
  // Among very many blockers, a round takes a share of them, so that the rounds are few.
  count = std::max(count, offers.size() > 256 ? offers.size() / 8 : 0);
  Slots seeds{slot};
  for (std::size_t i = 0; i < std::min(count, offers.size()); ++i) {
    seeds.push_back(offers[i].second);
  }

  const Group group = layout_.lift(seeds, Boundary::kHull, SIZE_MAX);
  layout_.merge(group, group.hull);
  Slots displaced;
  layout_.findNear(group.hull, Boundary::kOutline, slot, displaced);
  for (const Slot other : displaced) {
    layout_.setOutline(other, layout_.hull(other));
    pending.push_back(other);
  }
}

}  // namespace

void applyCap(Layout& layout, std::size_t cap, ThreadTeam& team, double until) {
  const double from = team.phaseEnd();
  team.beginPhase(from + 0.7 * (until - from), layout.size());
  Buffer<Ring> wishes(layout.size());
  std::vector<RingStore> stores(team.size());
  forEachSlot(layout, team, [&](Slot slot, Fitter& fitter, unsigned worker) {
    const Ring& ahead = layout.hull(std::min<Slot>(slot + 4, layout.size() - 1));
    CONVEX_COVER_PREFETCH(ahead.points);
    CONVEX_COVER_PREFETCH(ahead.points + ahead.size);
    const Ring& hull = layout.hull(slot);
    const auto ring = fitter.fit(hull, {cap, hull.size - std::size_t{1}}, slot, Boundary::kHull);
    wishes[slot] = ring && hull.size > cap ? stores[worker].copy(*ring) : hull;
  });
  layout.setOutlines(wishes, stores);

  // Each wish is clear of all hulls, but not of all wishes. Of two that clash, one waits its turn.
  team.beginPhase(from + 0.8 * (until - from), layout.size());
  std::vector<std::uint8_t> waits(layout.size());
  forEachSlot(layout, team, [&](Slot slot, Fitter& /*fitter*/, unsigned /*worker*/) {
    if (wishes[slot].size == layout.hull(slot).size) return;
    Slots rivals;
    layout.findNear(wishes[slot], Boundary::kOutline, slot, rivals);
    waits[slot] = std::ranges::any_of(
        rivals, [&](Slot rival) { return turnOf(layout, rival) < turnOf(layout, slot); });
  });
  const Slots waiting = slotsInTurn(layout, [&](Slot slot) { return waits[slot] != 0; });
  for (const Slot slot : waiting) layout.setOutline(slot, layout.hull(slot));

  team.beginPhase(until, waiting.size());
  Placer placer(layout, cap, team);
  for (const Slot slot : waiting) {
    placer.place(slot, wishes[slot]);
    team.advance(1);
  }
  // Later turns may have made room.
  for (const Slot slot : placer.overCap()) {
    if (layout.outline(slot).size > wishes[slot].size) placer.place(slot, wishes[slot]);
  }
}

void retryCap(Layout& layout, std::size_t cap, ThreadTeam& team) {
  Placer placer(layout, cap, team);
  for (const Slot slot : placer.overCap()) placer.fitBetweenOutlines(slot);
}

bool mergeBlocked(Layout& layout, std::size_t cap, ThreadTeam& team) {
  Placer placer(layout, cap, team);
  const Slots blocked = placer.overCap();
  for (std::deque<Slot> pending(blocked.begin(), blocked.end()); !pending.empty();) {
    const Slot slot = pending.front();
    pending.pop_front();
    if (layout.isMergedAway(slot)) continue;
    placer.fitBetweenOutlines(slot);
    for (std::size_t round = 0; placer.isOverCap(slot); ++round) {
      // A cover that keeps on merging takes more at a time, or a town would take quadratic time.
      placer.mergeWithBlockers(slot, 1 + round / 4, pending);
      placer.fitBetweenOutlines(slot);
    }
  }
  return !blocked.empty();
}

}  // namespace convex_cover::detail::simplifying
