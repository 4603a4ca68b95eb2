#include "outline/descent.h"

#include "outline/facing.h"
#include "outline/moves.h"

namespace convex_cover::detail::outlining {
namespace {

using Kind = Moves::Kind;

/// With more corners than this, a move's waste is small beside that of the moves still to come.
constexpr std::size_t kMostToTighten = 4096;

/// With at most this many, a move is priced by what it costs once its edges are tightened.
constexpr std::size_t kMostToLookAhead = 1024;

/// The share of its estimate that such a move is offered at, until it has been tried.
constexpr double kHope = 0.3;

/// In steps of the coarse price: a factor of 32.
constexpr std::size_t kLeap = 20;

struct Offer {
  Id id;
  Id other;  ///< The second edge; or else how often the neighbourhood of the first had changed.
  Kind kind;
};

/// A queue in which each step takes O(1). Of offers at one price, the latest comes first.
class Market {
 public:
  bool isEmpty() const { return count_ == 0; }

  void add(std::size_t price, Offer offer) {
    if (price >= byPrice_.size()) byPrice_.resize(price + 1);
    byPrice_[price].push_back(offer);
    lowest_ = count_++ == 0 ? price : std::min(lowest_, price);
  }

  std::size_t lowestPrice() {
    while (byPrice_[lowest_].empty()) ++lowest_;
    return lowest_;
  }

  Offer take() {
    std::vector<Offer>& offers = byPrice_[lowestPrice()];
    const Offer offer = offers.back();
    offers.pop_back();
    --count_;
    return offer;
  }

 private:
  std::vector<std::vector<Offer>> byPrice_;
  std::size_t lowest_ = 0;
  std::size_t count_ = 0;
};

/// Of a fixed ladder, whose rungs are closer near the foot.
std::size_t rungBelow(std::size_t count) {
  std::size_t rung = 2;
  for (std::size_t above = 3; above < count;) {
    rung = above;
    const std::size_t parts = rung < kMostToLookAhead ? 4 : rung < kMostToTighten ? 2 : 1;
    above += std::max<std::size_t>(1, rung / parts);
  }
  return rung;
}

class Descent {
 public:
  Descent(Draft& draft, const Rules& rules, const Goal& goal, Pace& pace)
      : draft_(draft),
        rules_(rules),
        goal_(goal),
        pace_(pace),
        referee_(draft, rules),
        moves_(draft, rules, referee_) {
    const double size = diagonalOf(Box::of(draft.region().points));
    unitArea_ = size * size;
  }

  void run() {
    dropCheapCorners();
    while (!isDone()) {
      if (runRound()) continue;
      if (goal_.corners == 0 || !rules_.hasBarriers() || std::exchange(allowsNeedles_, true)) break;
      referee_.allowNeedles();
    }
    draft_.renumber(true);
    bluntAll();
    tightenAll();
    while (draft_.cornerCount() < goal_.corners && draft_.cornerCount() <= kMostToTighten &&
           price_ > 0 && spendCorners(goal_.corners - draft_.cornerCount(), price_ / 16)) {
      draft_.renumber(true);
    }
  }

 private:
  /// Returns whether the edit was kept.
  bool settleIf(bool isWanted) {
    if (!isWanted) draft_.undo();
    return isWanted && referee_.settle();
  }

  bool isWithinBudget() const { return draft_.cornerCount() <= goal_.corners; }

  bool isOversize(Id id) const {
    return draft_.cornerCount() > goal_.ringCorners && draft_.ring(id, goal_.ringCorners).empty();
  }

  bool isDone() const {
    if (!isWithinBudget()) return false;
    bool hasOversize = false;
    if (draft_.cornerCount() > goal_.ringCorners) {
      draft_.forEachRing([&](Id id) { hasOversize = hasOversize || isOversize(id); });
    }
    return !hasOversize;
  }

  /// Rises with the area for each corner saved, in steps that are finer once the corners are few.
  std::size_t priceOf(double area) const {
    constexpr double kNextToNothing = 0x1p-60;
    const int shift = looksAhead_ ? 6 : 9;
    return (roughly(std::max(area / unitArea_, kNextToNothing)) - roughly(kNextToNothing)) >> shift;
  }

  void offer(Kind kind, Id id, Id other, double area) {
    if (area < HUGE_VAL) market_.add(priceOf(looksAhead_ ? kHope * area : area), {id, other, kind});
  }

  void offerDrops(Id id) {
    ++changes_[id];
    for (const Kind kind : {Kind::kCorner, Kind::kEdge}) {
      offer(kind, id, changes_[id], moves_.estimate(kind, id));
    }
  }

  void offerJoins() {
    Region region;
    std::vector<Id> ids;
    draft_.forEachRing([&](Id first) {
      const std::vector<Point> ring = draft_.ring(first);
      for (Id id = first, i = 0; i < ring.size(); ++i, id = draft_.next(id)) ids.push_back(id);
      region.addRing(ring);
      const double area = ringArea(ring);
      if (area < 0 && !rules_.hasFrame) offer(Kind::kHole, first, 0, -area / std::ssize(ring));
    });
    if (region.ends.size() == 1 && !rules_.allowHoles && !offersBays_) return;
    if (rules_.hasFrame) {
      for (Id id = 0; id < draft_.slotCount(); ++id) {
        if (!draft_.isLive(id) || draft_.isMovable(id)) continue;
        region.addRing(draft_.ring(id));
        break;
      }
    }
    std::vector<std::pair<Id, Id>> pairs;
    for (const Facing facing : findFacing(region, pace_)) {
      const Id edge = ids[facing.edge];
      const Id corner = ids[facing.corner];
      if (!offersBays_ && !rules_.allowHoles && draft_.polygon(edge) == draft_.polygon(corner))
        continue;
      for (const Id other : {corner, draft_.previous(corner)})
        pairs.push_back(std::minmax(edge, other));
    }
    pace_.sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    for (const auto& [first, second] : pairs) {
      const Edge& a = draft_.edge(first);
      const Edge& b = draft_.edge(second);
      const Point link = shortestLink(a, b).along();
      // A join seldom saves more than four corners, and takes at least a thin bridge.
      const double area = std::max(ringArea(std::array{a.from, b.to, b.from, a.to}),
                                   inner(link, link) / kSlenderness) /
                          3;
      const bool isOneRing = draft_.polygon(first) == draft_.polygon(second);
      if (isOneRing) offer(Kind::kBay, first, second, area);
      if (!isOneRing || rules_.allowHoles) offer(Kind::kJoin, first, second, area);
    }
  }

  /// Then the choice of moves matters least.
  bool isFarAboveBudget() const {
    return goal_.corners > 0 &&
           draft_.cornerCount() / 16 > std::max(goal_.corners, kMostToLookAhead);
  }

  /// Drops corners in the order of their numbers, which needs no mesh and no queue. Returns whether
  /// it found any below the price.
  bool dropCorners(double area) {
    const std::size_t before = draft_.cornerCount();
    for (Id id = 0; id < draft_.slotCount(); ++id) {
      pace_.step();
      for (const Kind kind : {Kind::kCorner, Kind::kEdge}) {
        if (draft_.isMovable(id) && priceOf(moves_.estimate(kind, id)) < priceOf(area)) {
          settleIf(moves_.make(kind, id, 0));
        }
      }
    }
    return draft_.cornerCount() < before;
  }

  void dropCheapCorners() {
    if (isFarAboveBudget()) {
      std::vector<double> areas;
      for (Id id = 0; id < draft_.slotCount(); id += 7)
        areas.push_back(moves_.estimate(Kind::kCorner, id));
      const auto dearest = areas.begin() + std::ssize(areas) * 5 / 8;
      std::ranges::nth_element(areas, dearest);
      if (*dearest == HUGE_VAL) return;
      dropCorners(*dearest / 8);
      dropCorners(*dearest);
    } else if (rules_.chart.hasGrid()) {
      // Nobody wants the corners that only follow the grid, or the slight bend of an edge on it.
      constexpr int kMostPasses = 24;
      const double slight = 0x1p-13 * std::abs(areaOf(draft_.region()));
      for (int pass = 0; pass < kMostPasses && dropCorners(slight / draft_.cornerCount());) ++pass;
    }
  }

  /// Takes offers until the corners are down to the next rung. Returns whether another may help.
  bool runRound() {
    const std::size_t before = draft_.cornerCount();
    const bool wasTight = std::exchange(tightens_, before <= kMostToTighten);
    looksAhead_ = before <= kMostToLookAhead;
    offersBays_ = offersBays_ || tightens_;
    draft_.renumber(looksAhead_);
    if (tightens_ && !wasTight) tightenAll();
    const std::size_t rung = isFarAboveBudget() ? before / 4 : rungBelow(before);
    if (looksAhead_ && !isWithinBudget() && goal_.corners > 0) {
      spendCorners((before - rung + 1) / 2, price_);
    }

    market_ = {};
    changes_.assign(draft_.slotCount(), 0);
    for (Id id = 0; id < draft_.slotCount(); ++id) {
      if (draft_.isMovable(id)) offerDrops(id);
    }
    offerJoins();
    const bool trimsRings = isWithinBudget();
    std::size_t dearest = SIZE_MAX;
    while (!market_.isEmpty() &&
           draft_.cornerCount() > std::max(rung, trimsRings ? 0 : goal_.corners)) {
      pace_.step();
      const std::size_t price = market_.lowestPrice();
      // A leap in the price means that the cheap moves are spent, and a new mesh will show more.
      if (price > dearest && !looksAhead_) break;
      if (dearest == SIZE_MAX && draft_.cornerCount() <= (before + rung) / 2)
        dearest = price + kLeap;
      const Offer best = market_.take();
      if (!trimsRings || (draft_.isLive(best.id) && isOversize(best.id))) consider(best, price);
    }
    const bool hadBays = std::exchange(offersBays_, draft_.cornerCount() > rung);
    return draft_.cornerCount() < before || !hadBays;
  }

  void consider(Offer offer, std::size_t price) {
    if (offer.kind >= Kind::kJoin) {
      for (Id* id : {&offer.id, &offer.other}) {
        if (!draft_.isLive(*id)) *id = draft_.previous(*id);
      }
      if (!draft_.isLive(offer.other)) return;
    } else if (offer.kind != Kind::kHole && offer.other != changes_[offer.id]) {
      return;
    }
    if (!draft_.isLive(offer.id)) return;
    if (!moves_.make(offer.kind, offer.id, offer.other)) return draft_.undo();
    const Draft::Mark plain = draft_.mark();
    if (looksAhead_) tightenEdit();
    // Corners that the budget does not ask for are worth nothing.
    const double saved = isWithinBudget() ? plain.savedCorners
                                          : std::min<double>(plain.savedCorners,
                                                             draft_.cornerCount() - goal_.corners);
    double area = draft_.mark().addedArea / saved;
    const auto isOutbid = [&] {
      if (market_.isEmpty() || priceOf(area) <= std::max(price, market_.lowestPrice()))
        return false;
      draft_.undo();
      market_.add(priceOf(area), offer);
      return true;
    };
    if (isOutbid()) return;
    const bool isTightened = draft_.mark().records > plain.records;
    if (!referee_.settle()) {
      if (!isTightened) return;
      area = plain.addedArea / saved;
      moves_.make(offer.kind, offer.id, offer.other);
      if (isOutbid() || !referee_.settle()) return;
    }
    price_ += (std::max(0.0, area) - price_) / 4;
    changed_.assign(referee_.newEdges().begin(), referee_.newEdges().end());
    if (tightens_) tighten(changed_);
    touched_.clear();
    for (const Id id : changed_) {
      Id other = draft_.previous(id);
      for (int i = 0; i < 4; ++i, other = draft_.next(other)) touched_.push_back(other);
    }
    std::ranges::sort(touched_);
    touched_.erase(std::unique(touched_.begin(), touched_.end()), touched_.end());
    for (const Id id : touched_) offerDrops(id);
  }

  /// Tightens the edges of an edit as part of it, for the referee to settle all at once.
  void tightenEdit() {
    touched_.clear();
    draft_.forEachEdited([&](Id id, const Edge* /*old*/) {
      if (draft_.isLive(id) && draft_.isNew(id)) touched_.push_back(id);
    });
    for (const Id id : touched_) {
      if (const std::optional<Edge> tight = moves_.tightest(id, leastGain()))
        moves_.refit(id, *tight, 1);
    }
  }

  double leastGain() const { return std::max(price_ / 64, 0x1p-44 * unitArea_); }

  /// Tightens the edges, and then the neighbours of those that moved, which join the list.
  void tighten(std::vector<Id>& edges) {
    constexpr std::size_t kMostVisits = 6;
    const std::size_t most = kMostVisits * edges.size();
    for (std::size_t i = 0; i < edges.size() && i < most; ++i) {
      pace_.step();
      const Id id = edges[i];
      const std::optional<Edge> tight =
          draft_.isLive(id) ? moves_.tightest(id, leastGain()) : std::nullopt;
      if (!tight) continue;
      for (const double share : {1.0, 0.5, 0.25}) {
        if (settleIf(moves_.refit(id, *tight, share) && draft_.mark().addedArea < 0)) {
          edges.insert(edges.end(), {draft_.previous(id), draft_.next(id)});
          if (share < 1) edges.push_back(id);
          break;
        }
      }
    }
    std::erase_if(edges, [&](Id id) { return !draft_.isLive(id); });
  }

  /// A bridge or the grid may have left sharp corners that no move has had a reason to touch.
  void bluntAll() {
    for (Id id = 0; id < draft_.slotCount(); ++id) {
      if (!draft_.isMovable(id) ||
          !referee_.isSharp(draft_.before(id), draft_.at(id), draft_.after(id)) ||
          std::ranges::binary_search(rules_.ownSharpCorners, draft_.at(id), std::less())) {
        continue;
      }
      settleIf(moves_.blunt(id) && moves_.bluntAll());
    }
  }

  void tightenAll() {
    changed_.clear();
    for (Id id = 0; id < draft_.slotCount(); ++id) {
      if (draft_.isMovable(id)) changed_.push_back(id);
    }
    tighten(changed_);
  }

  /// Adds up to so many corners where each wins the most area, and more than the given. Returns
  /// whether it added any.
  bool spendCorners(std::size_t most, double leastArea) {
    const auto gainOf = [&](Id id) {
      pace_.step();
      if (!draft_.isMovable(id) || !moves_.cutCorner(id)) return 0.0;
      tightenEdit();
      return -draft_.mark().addedArea;
    };
    std::vector<std::pair<std::size_t, Id>> gains;
    for (Id id = 0; id < draft_.slotCount(); ++id) {
      const double gain = gainOf(id);
      draft_.undo();
      if (gain > leastArea) gains.emplace_back(roughly(gain / unitArea_), id);
    }
    pace_.sort(gains, std::greater());
    std::size_t spent = 0;
    for (const auto& [gain, id] : gains) {
      if (spent == most) break;
      if (settleIf(gainOf(id) > leastArea && !isOversize(id))) {
        ++spent;
        changed_.assign(referee_.newEdges().begin(), referee_.newEdges().end());
        tighten(changed_);
      }
    }
    return spent > 0;
  }

  Draft& draft_;
  const Rules& rules_;
  Goal goal_;
  Pace& pace_;
  Referee referee_;
  Moves moves_;
  double unitArea_ = 1;
  double price_ = 0;  ///< About the area that the latest moves paid for a corner.
  bool tightens_ = false;
  bool looksAhead_ = false;
  bool offersBays_ = false;  ///< They are slow, so many corners go without until a round runs dry.
  bool allowsNeedles_ = false;

  Market market_;
  std::vector<Id> changes_;  ///< For each corner.
  std::vector<Id> changed_;
  std::vector<Id> touched_;
};

}  // namespace

void descend(Draft& draft, const Rules& rules, const Goal& goal, Pace& pace) {
  Descent(draft, rules, goal, pace).run();
}

}  // namespace convex_cover::detail::outlining
