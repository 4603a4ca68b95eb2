#include "simplify/budget.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>

#include "simplify/fitter.h"

namespace convex_cover::detail::simplifying {
namespace {

/// A way to save corners. Its price is area for a corner, as last seen or as a first guess.
struct Move {
  double price;
  Slot slot;
  Slot partner;            ///< To merge with; the slot itself for dropping corners.
  std::uint32_t merges;    ///< How often the slot had merged. The move lapses with the next time.
  std::size_t mostLifted;  ///< How far to follow a chain of merges.

  friend bool operator>(const Move& a, const Move& b) {
    return std::tie(a.price, a.slot, a.partner, a.merges, a.mostLifted) >
           std::tie(b.price, b.slot, b.partner, b.merges, b.mostLifted);
  }
};

class Budget {
 public:
  Budget(Layout& layout, const SimplifyOptions& options, ThreadTeam& team)
      : layout_(layout),
        options_(options),
        team_(team),
        fitter_(layout, team),
        merges_(layout.size()) {
    forEachCover([&](Slot slot) { total_ += costOf(layout.outline(slot)); });
  }

  void meet(double until) {
    if (excess() == 0) return;
    std::size_t leastExcess = excess();
    team_.beginPhase(until, leastExcess);
    forEachCover([&](Slot slot) { offerMoves(slot); });
    while (excess() > 0) {
      if (moves_.empty()) throw LimitOutOfReach();
      const Move move = moves_.top();
      moves_.pop();
      if (layout_.isMergedAway(move.slot) || move.merges != merges_[move.slot]) continue;
      move.partner == move.slot ? tryDrop(move) : tryMerge(move);
      if (excess() < leastExcess) team_.advance(std::exchange(leastExcess, excess()) - excess());
    }
    while (spendSpareCorners()) team_.poll();
  }

 private:
  /// What a group has before it merges.
  struct Holdings {
    double area = 0;
    std::size_t corners = 0;
    std::size_t mostCorners = 0;
  };

  template <class Action>
  void forEachCover(Action action) {
    for (Slot slot = 0; slot < layout_.size(); ++slot) {
      if (!layout_.isMergedAway(slot)) action(slot);
    }
  }

  std::size_t excess() const { return total_ - std::min(total_, options_.maxTotalCorners); }

  std::size_t costOf(const Ring& ring) const {
    return ring.size < 3 && options_.cornersIfFlat > 0 ? options_.cornersIfFlat : ring.size;
  }

  void offerMoves(Slot slot) {
    constexpr std::size_t kPartners = 5;
    constexpr std::size_t kShortChain = 8;
    moves_.push({-HUGE_VAL, slot, slot, merges_[slot], 0});
    for (const Slot partner : layout_.nearest(slot, kPartners)) {
      moves_.push({-HUGE_VAL, slot, partner, merges_[slot], kShortChain});
    }
  }

  /// Whether the move is still the cheapest at this price. If not, it goes back in the queue.
  bool isDue(Move move, double price) {
    if (price <= move.price || moves_.empty() || price <= moves_.top().price) return true;
    move.price = price;
    moves_.push(move);
    return false;
  }

  std::optional<Ring> refit(Slot slot, CornerGoal goal) {
    return fitter_.fit(layout_.hull(slot), goal, slot, Boundary::kOutline);
  }

  double areaAddedBy(Slot slot, const Ring& ring) const {
    return layout_.area(ring) - layout_.area(layout_.outline(slot));
  }

  void replaceOutline(Slot slot, const Ring& ring) {
    total_ = total_ - layout_.outline(slot).size + ring.size;
    layout_.setOutline(slot, layout_.keep(ring));
  }

  void tryDrop(Move move) {
    const std::size_t corners = layout_.outline(move.slot).size;
    if (corners <= 3) return;
    const std::size_t wanted =
        std::min(corners - std::min(stepFrom(corners), excess()), options_.maxTotalCorners);
    const std::optional<Ring> ring = refit(move.slot, {wanted, corners - 1});
    if (!ring) return;
    const double price = areaAddedBy(move.slot, *ring) / static_cast<double>(corners - ring->size);
    if (!isDue(move, price)) return;
    replaceOutline(move.slot, *ring);
    lastDropPrice_ = std::max(price, 0.0);
    move.price = -HUGE_VAL;
    moves_.push(move);
  }

  Holdings holdingsOf(const Group& group) const {
    Holdings holdings;
    for (const Slot slot : group.slots) {
      const Ring& outline = layout_.outline(slot);
      holdings.area += layout_.area(outline);
      holdings.corners += costOf(outline);
      holdings.mostCorners = std::max<std::size_t>(holdings.mostCorners, outline.size);
    }
    return holdings;
  }

  double priceOfMerge(const Holdings& before, const Ring& after, std::size_t corners) const {
    const double added = layout_.area(after) - before.area;
    // Joining two points saves nothing yet. The next merge will, at a price that goes by the size.
    if (corners >= before.corners) return std::max(added, 0.0) + layout_.squaredDiagonal(after) / 2;
    const auto saved = static_cast<double>(before.corners - corners);
    const double needed = std::min(saved, static_cast<double>(excess()));
    // Corners saved beyond the need are given back, and win about what the last one dropped cost.
    const double refund = (saved - needed) * std::min(lastDropPrice_, added / saved);
    return (added - refund) / needed;
  }

  /// The outline for the group that saves corners at the least price, and that price.
  std::pair<Ring, double> bestOutline(Group& group, const Holdings& before) {
    std::pair best(group.hull, HUGE_VAL);
    std::size_t wanted = std::max<std::size_t>(
        3, std::min({before.mostCorners + 1, before.corners - 1, options_.maxCorners}));
    std::size_t tolerated = group.hull.size;
    while (const auto ring = fitter_.fit(group.hull, {wanted, tolerated}, group.slots.front(),
                                         Boundary::kOutline)) {
      const double price = priceOfMerge(before, *ring, costOf(*ring));
      if (price >= best.second) break;
      best = {group.store.copy(*ring), price};
      if (ring->size <= 3 || ring->size > wanted) break;
      tolerated = wanted = ring->size - stepFrom(ring->size);
    }
    return best;
  }

  /// Returns whether the lifted group was merged.
  bool mergeIfDue(Move move, Group& group) {
    const Holdings before = holdingsOf(group);
    const std::size_t fewest = group.hull.size < 3 ? costOf(group.hull) : 3;
    const double leastPrice = priceOfMerge(before, group.hull, fewest);
    if (!group.isClosed) {
      // Following a chain takes time and mostly finds it dear, so each stretch waits longer.
      move.price = 1.5 * std::max({leastPrice, move.price, 0.0});
      move.mostLifted *= 4;
      moves_.push(move);
      return false;
    }
    if (!isDue(move, leastPrice)) return false;
    const auto [outline, price] = bestOutline(group, before);
    if (!isDue(move, price)) return false;
    total_ = total_ - before.corners + costOf(outline);
    layout_.merge(group, outline);
    return true;
  }

  void tryMerge(Move move) {
    move.partner = layout_.ownerOf(move.partner);
    // A first guess looks at the pair alone.
    const bool isGuess = move.price == -HUGE_VAL;
    Group group =
        layout_.lift({move.slot, move.partner}, Boundary::kOutline, isGuess ? 0 : move.mostLifted);
    if (isGuess) {
      move.price = priceOfMerge(holdingsOf(group), group.hull, std::min(group.hull.size, 3U));
      moves_.push(move);
    } else if (mergeIfDue(move, group)) {
      ++merges_[move.slot];
      return offerMoves(move.slot);
    }
    layout_.putBack(group);
  }

  /// A merge may save more than was needed. Gives corners back where they gain most, and returns
  /// whether it gave any.
  bool spendSpareCorners() {
    const auto richer = [&](Slot slot) -> std::optional<Ring> {
      const std::size_t corners = layout_.outline(slot).size;
      const std::size_t most =
          std::min({corners + std::min(stepFrom(corners), options_.maxTotalCorners - total_),
                    options_.maxCorners, std::size_t{layout_.hull(slot).size}});
      if (most <= corners) return std::nullopt;
      const std::optional<Ring> ring = refit(slot, {most, most});
      return ring && ring->size > corners && areaAddedBy(slot, *ring) < 0 ? ring : std::nullopt;
    };
    std::vector<std::pair<double, Slot>> gains;
    forEachCover([&](Slot slot) {
      if (const auto ring = richer(slot)) gains.emplace_back(areaAddedBy(slot, *ring), slot);
    });
    std::ranges::sort(gains);
    for (const auto& gain : gains) {
      if (const auto ring = richer(gain.second)) replaceOutline(gain.second, *ring);
    }
    return !gains.empty();
  }

  Layout& layout_;
  const SimplifyOptions& options_;
  ThreadTeam& team_;
  Fitter fitter_;
  std::vector<std::uint32_t> merges_;
  std::size_t total_ = 0;
  double lastDropPrice_ = 0;
  std::priority_queue<Move, std::vector<Move>, std::greater<>> moves_;
};

}  // namespace

void meetBudget(Layout& layout, const SimplifyOptions& options, ThreadTeam& team, double until) {
  Budget(layout, options, team).meet(until);
}

}  // namespace convex_cover::detail::simplifying
