#include "simplify/search.h"

#include <deque>

#include "simplify/budget.h"
#include "simplify/cap.h"
#include "simplify/large_hulls.h"
#include "simplify/planner.h"
#include "simplify/starts.h"
#include "simplify/strips.h"

namespace convex_cover::detail::simplifying {
namespace {

/// One hierarchy over one start, with its next plan.
struct Contender {
  Start start;
  Style style;
  std::size_t budget;  ///< For the plan. It falls if plans keep on missing the true one.
  std::optional<Planner> planner = {};
  std::optional<Plan> plan = {};
  int rounds = 0;

  double promise() const { return plan ? plan->area : HUGE_VAL; }
};

/// Always does what promises the least area: to try a plan, or to enter the next contender.
class Search {
 public:
  Search(const Covers& start, const SimplifyOptions& options, ThreadTeam& team, double until)
      : options_(options),
        team_(team),
        until_(until),
        scale_(scaleOf(start)),
        allowance_(4 * start.size() + kSmallLayer) {
    addContenders({start, options.gap, 0});
  }

  Covers run() && {
    followPromises();
    if (!best_) throw LimitOutOfReach();
    tryStrips();
    return *best_;
  }

 private:
  void followPromises() {
    for (;;) {
      const auto end = contenders_.begin() + entered_;
      const auto next = std::ranges::min_element(contenders_.begin(), end, {}, &Contender::promise);
      const double promise = next != end ? next->promise() : HUGE_VAL;
      const double nextStart = end != contenders_.end() ? end->start.area : HUGE_VAL;
      if (!mayGain(std::min(promise, nextStart))) break;
      nextStart < promise ? enterNext() : tryPlan(*next);
    }
  }

  /// In a regular grid all merges tie. Some then run along and some across, until none is left but
  /// the avalanche. Merging row by row avoids that.
  void tryStrips() {
    const Start start = contenders_.front().start;
    Strips strips = findStrips(Layout(start.covers, options_.gap, scale_, team_), team_);
    work_ = 0;
    if (!mayGain(strips.area)) return;
    contenders_.clear();
    entered_ = 0;
    // No start follows one at the largest gap.
    contenders_.push_back(
        {{start.covers, DBL_MAX, 0}, {0, std::move(strips.ofSlot)}, options_.maxTotalCorners});
    followPromises();
  }

  bool mayGain(double area) const {
    constexpr double kCloseEnough = 1.003;
    return area < HUGE_VAL && (!best_ || (kCloseEnough * area < leastArea_ && work_ < allowance_));
  }

  /// Where progress is to stand after the next step, as the number of steps is not known.
  double progressAfterStep() const { return team_.phaseEnd() + (until_ - team_.phaseEnd()) / 4; }

  /// The smaller the start, the more variants it gets.
  void addContenders(const Start& start) {
    const std::size_t size = start.covers.size();
    const std::size_t variants = size < 4 ? 1 : std::clamp<std::size_t>(1024 / size, 1, 8);
    for (std::size_t i = 0; i < variants; ++i) {
      const bool isPlain = i == 0 && (variants > 1 || contenders_.empty());
      contenders_.push_back({start, {isPlain ? 0 : 8 * size + i}, options_.maxTotalCorners});
    }
  }

  /// Spare threads prepare those after it. They count only once they enter, so the result does not
  /// depend on the threads.
  void enterNext() {
    const std::size_t first = entered_++;
    if (contenders_[first].planner) return;
    const std::size_t count = team_.size() > 1 ? std::min(team_.size() + 1, 6U) : 1;
    while (contenders_.size() <= first + count) {
      const Start& last = contenders_.back().start;
      if (last.covers.size() == 1 || last.gap == DBL_MAX) break;
      addContenders(startAfter(last, scale_, team_));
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
    work_ += layout.coverCount() + layout.size() / 16 + kSmallLayer / 32;
    const Caps caps{options_, plan.caps};
    coarsenLargeHulls(layout, caps, team_);
    applyCaps(layout, caps, team_, progressAfterStep());
    contender.planner->learn(plan, layout);
    if (options_.ifBlocked == IfBlocked::kMerge) mergeBlocked(layout, options_, team_);

    // At first, many corners too many are better saved by a new plan.
    constexpr int kPatientRounds = 2;
    const int round = ++contender.rounds;
    const std::size_t budget = options_.maxTotalCorners;
    std::size_t total = cornersIn(layout, options_);
    if (total > budget && (total - budget <= 8 + total / 32 || round > kPatientRounds)) {
      total = dropCorners(layout, budget, options_, team_);
    }
    const bool isLast = layout.coverCount() == 1 || (total <= budget && round > kPatientRounds + 1);
    if (total <= budget) {
      finish(layout);
    } else if (round > kPatientRounds) {
      const std::size_t less = (total - budget) << std::min(round - kPatientRounds - 1, 24);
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
    if (best_ && !(area < leastArea_)) return;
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
  std::size_t work_ = 0;  ///< On plans, in covers.
  std::size_t allowance_;
};

}  // namespace

Covers meetLimits(const Covers& start, const SimplifyOptions& options, ThreadTeam& team,
                  double until) {
  return Search(start, options, team, until).run();
}

}  // namespace convex_cover::detail::simplifying
