#include "simplify/search.h"

#include <deque>

#include "simplify/budget.h"
#include "simplify/cap.h"
#include "simplify/members.h"
#include "simplify/planner.h"
#include "simplify/strips.h"

namespace convex_cover::detail::simplifying {
namespace {

/// A start of fewer covers than this takes little time, so it gets a longer search.
constexpr std::size_t kSmallStart = 8192;
constexpr std::size_t kMostVariants = 8;
constexpr int kMostPlans = 16;

/// What cover() gives with some gap: a place to start merging from.
struct Start {
  Covers covers;
  double area = 0;
  bool isLast = false;
};

/// The gap is the distance within which a share of the covers have a neighbour, so it scales with
/// the layer, and all the starts together have a constant times the covers of the first.
Start startAfter(const Covers& covers, double scale, ThreadTeam& team) {
  const Layout layout(covers, 0, scale, team);
  std::vector<double> squares;
  std::vector<Neighbour> nearest;
  for (Slot slot = 0; slot < layout.size(); slot += 1 + layout.size() / 512) {
    layout.findNearest(slot, 1, nearest);
    squares.push_back(nearest.front().distance);
  }
  const double share = std::clamp(1.0 * covers.size() / kSmallStart, 0.125, 0.5);
  const auto quantile = squares.begin() + static_cast<std::ptrdiff_t>(share * squares.size());
  std::nth_element(squares.begin(), quantile, squares.end());
  // A little more, so that rounding does not choose among equal distances.
  const double gap = std::min(1.001 * std::sqrt(*quantile) / scale, DBL_MAX);
  Start next{coverAgain(covers, gap, quietStepOf(team))};
  for (std::size_t i = 0; i < next.covers.size(); ++i)
    next.area += scaledArea(ringOf(next.covers, i), scale);
  // Fewer merge than must only where distances are lost to rounding.
  next.isLast = next.covers.size() == 1 || next.covers.size() > (1 - share / 4) * covers.size();
  return next;
}

/// One hierarchy over one start, with its next plan.
struct Contender {
  Start start;
  Style style;
  std::size_t budget;  ///< For the plan. It falls while plans miss the true one.
  std::optional<Planner> planner = {};
  std::optional<Plan> plan = {};
  int rounds = 0;

  double promise() const { return plan ? plan->area : HUGE_VAL; }
};

/// Always does what promises the least area: to try a plan, or to enter the next contender.
class Search {
 public:
  Search(const Covers& start, const SimplifyOptions& options, ThreadTeam& team, double until)
      : options_(options), team_(team), until_(until), scale_(scaleOf(start)) {
    addContenders({start, 0, start.size() == 1});
  }

  Covers run() && {
    followPromises();
    if (!best_) throw LimitOutOfReach();
    tryStrips();
    return *best_;
  }

 private:
  void followPromises() {
    for (int plans = 0; plans < kMostPlans || !best_;) {
      const auto end = contenders_.begin() + entered_;
      const auto next = std::ranges::min_element(contenders_.begin(), end, {}, &Contender::promise);
      const double promise = next != end ? next->promise() : HUGE_VAL;
      const double nextStart = end != contenders_.end() ? end->start.area : HUGE_VAL;
      if (!mayGain(std::min(promise, nextStart))) break;
      plans += nextStart < promise ? 0 : 1;
      nextStart < promise ? enterNext() : tryPlan(*next);
    }
  }

  /// In a regular grid all merges tie. Some then run along and some across, until none is left but
  /// the avalanche. Merging row by row avoids that.
  void tryStrips() {
    const Covers covers = contenders_.front().start.covers;
    Strips strips = findStrips(Layout(covers, options_.gap, scale_, team_), team_);
    if (!mayGain(strips.area)) return;
    contenders_.clear();
    entered_ = 0;
    contenders_.push_back(
        {{covers, 0, true}, {0, std::move(strips.ofSlot)}, options_.maxTotalCorners});
    followPromises();
  }

  bool mayGain(double area) const { return kClearGain * area < leastArea_; }

  /// Where progress is to stand after the next step, as the number of steps is not known.
  double progressAfterStep() const { return team_.phaseEnd() + (until_ - team_.phaseEnd()) / 4; }

  void addContenders(const Start& start) {
    const std::size_t size = start.covers.size();
    const std::size_t variants =
        std::min({kSmallStart / kMostVariants / size, size, kMostVariants});
    for (std::size_t i = 0; i == 0 || i < variants; ++i) {
      const bool isPlain = i == 0 && (variants > 1 || contenders_.empty());
      contenders_.push_back({start, {isPlain ? 0 : contenders_.size()}, options_.maxTotalCorners});
    }
  }

  /// Spare threads prepare those after it. They count only once they enter, so the result does not
  /// depend on the threads.
  void enterNext() {
    const std::size_t first = entered_++;
    if (contenders_[first].planner) return;
    const std::size_t count = std::min<std::size_t>(2 * team_.size() - 1, kMostVariants);
    while (contenders_.size() <= first + count && !contenders_.back().start.isLast) {
      addContenders(startAfter(contenders_.back().start.covers, scale_, team_));
    }
    const std::size_t end = std::min(first + count, contenders_.size());
    std::size_t covers = 0;
    for (std::size_t i = first; i < end; ++i) covers += contenders_[i].start.covers.size();
    team_.beginPhase(progressAfterStep(), covers);
    team_.forEach(end - first, [&](std::size_t i, unsigned /*worker*/) {
      Contender& contender = contenders_[first + i];
      Layout layout(contender.start.covers, options_.gap, scale_, team_);
      contender.planner.emplace(buildHierarchy(layout, options_, contender.style, team_), options_,
                                team_);
      contender.plan = contender.planner->plan(contender.budget);
    });
  }

  void tryPlan(Contender& contender) {
    const Plan& plan = *contender.plan;
    Layout layout(contender.start.covers, options_.gap, scale_, team_);
    layout.mergeAll(plan.owners);
    applyCaps(layout, {options_, plan.caps}, team_, progressAfterStep());
    contender.planner->learn(plan, layout);
    if (options_.ifBlocked == IfBlocked::kMerge) mergeBlocked(layout, options_, team_);

    const int round = contender.rounds++;
    const std::size_t budget = options_.maxTotalCorners;
    const std::size_t total = dropCorners(layout, budget, options_, team_);
    const bool isLast = layout.coverCount() == 1 || (total <= budget && round > 0);
    if (total <= budget) {
      finish(layout);
    } else {
      const std::size_t less = (total - budget) << std::min(round, 24);
      contender.budget = std::max({contender.budget - std::min(contender.budget / 2, less),
                                   options_.cornersIfFlat, std::size_t{3}});
    }
    contender.plan = isLast ? std::nullopt : contender.planner->plan(contender.budget);
  }

  void finish(Layout& layout) {
    retryCap(layout, options_, team_);
    if (options_.maxTotalCorners != kNoLimit) spendCorners(layout, options_, team_);
    double area = 0;
    for (const Slot slot : layout.covers()) area += layout.area(layout.outline(slot));
    if (best_ && !mayGain(area)) return;
    leastArea_ = area;
    best_ = std::move(layout).finish();
  }

  const SimplifyOptions& options_;
  ThreadTeam& team_;
  double until_;
  double scale_;
  std::deque<Contender> contenders_;
  std::size_t entered_ = 0;
  std::optional<Covers> best_;
  double leastArea_ = HUGE_VAL;
};

}  // namespace

Covers meetLimits(const Covers& start, const SimplifyOptions& options, ThreadTeam& team,
                  double until) {
  return Search(start, options, team, until).run();
}

}  // namespace convex_cover::detail::simplifying
