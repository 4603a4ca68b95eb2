#include "simplify/cheapest_cut.h"

#include <map>
#include <queue>

namespace convex_cover::detail::simplifying {
namespace {

constexpr Option kImpossible{HUGE_VAL, 0};

/// A cut that is within this share of the least possible cost will do.
constexpr double kTolerance = 0.001;

void operator+=(Option& sum, const Option& more) {
  sum.cost += more.cost;
  sum.usage += more.usage;
}

bool isCheaper(const Option& a, const Option& b, double price) {
  return a.cost - b.cost < price * static_cast<double>(b.usage - a.usage);
}

enum class Rule : std::uint8_t { kFree, kWhole, kSplit };
using Rules = std::vector<Rule>;

/// The best for each subtree, if usage has a price in place of a limit.
struct Relaxation {
  std::vector<Option> best;
  std::vector<std::uint8_t> isWhole;

  const Option& total() const { return best.back(); }
};

/// Lagrangian relaxation, with branch and bound. As the price rises the usage falls in jumps, and a
/// large jump over the limit is an avalanche: it is tried both taken and left.
class CutSearch {
 public:
  CutSearch(const Hierarchy& tree, const Menus& menus, std::int64_t limit, ThreadTeam& team)
      : tree_(tree), menus_(menus), limit_(limit), team_(team), size_(tree.nodes.size()) {}

  std::optional<Cut> run() && {
    constexpr int kMostBranches = 32;
    branches_.emplace(0, Rules(size_, Rule::kFree));
    for (int i = 0; i < kMostBranches && !branches_.empty() && mayGain(branches_.begin()->first);
         ++i) {
      explore(branches_.extract(branches_.begin()).mapped());
    }
    return std::move(best_);
  }

 private:
  bool mayGain(double bound) const {
    return !best_ || bound < (1 - kTolerance) * best_->total.cost;
  }

  void relax(double price, const Rules& rules, Relaxation& result) {
    team_.poll();
    result.best.assign(size_, {0, 0});
    result.isWhole.assign(size_, 0);
    countSteps(size_);
    for (std::uint32_t node = 0; node < size_; ++node) {
      Option& best = result.best[node];
      if (node < tree_.leafCount || rules[node] == Rule::kWhole) best = kImpossible;
      for (const Option& option : menus_[node]) {
        if (rules[node] == Rule::kSplit || !isCheaper(option, best, price)) continue;
        best = option;
        result.isWhole[node] = 1;
      }
      if (node + 1 < size_) result.best[tree_.nodes[node].parent] += best;
    }
  }

  /// Leaves over_ and under_ on either side of the limit, and both the best at the price returned.
  double findPrice(const Rules& rules) {
    constexpr int kMostSteps = 64;
    for (int step = 0;; ++step) {
      const Option over = over_.total();
      const Option under = under_.total();
      const double price = (under.cost - over.cost) / static_cast<double>(over.usage - under.usage);
      if (step == kMostSteps || !(price > 0)) return std::max(0.0, price);
      relax(price, rules, next_);
      const std::int64_t usage = next_.total().usage;
      if (usage >= over.usage || usage <= under.usage) return price;
      std::swap(next_, usage > limit_ ? over_ : under_);
    }
  }

  void explore(const Rules& rules) {
    constexpr double kAboveAnyArea = 1024;
    relax(0, rules, over_);
    if (over_.total().cost == HUGE_VAL) return;
    if (over_.total().usage <= limit_) return consider(cutOf(over_, std::vector<bool>(size_), 0));
    relax(kAboveAnyArea, rules, under_);
    if (under_.total().usage > limit_) return;
    const double price = findPrice(rules);

    // Each node that the cheaper side would outline more richly, or split, does so if there is
    // room.
    std::int64_t room = limit_ - under_.total().usage;
    const double bound = under_.total().cost - price * static_cast<double>(room);
    std::vector<bool> isRicher(size_);
    std::vector<std::pair<std::int64_t, std::uint32_t>> jumps;
    for (const auto& [node, option] : cutOf(under_, isRicher, price).entries) {
      const std::int64_t jump = over_.best[node].usage - option.usage;
      if (jump > 0) jumps.emplace_back(jump, node);
    }
    std::ranges::sort(jumps, std::greater());
    std::uint32_t critical = kNoNode;
    for (const auto& [jump, node] : jumps) {
      isRicher[node] = jump <= room;
      if (isRicher[node]) room -= jump;
      if (!isRicher[node] && critical == kNoNode && over_.isWhole[node] == 0) critical = node;
    }
    consider(cutOf(under_, isRicher, price));
    if (critical != kNoNode && mayGain(bound)) branchOn(critical, rules, bound);
  }

  void branchOn(std::uint32_t critical, Rules rules, double bound) {
    rules[critical] = Rule::kWhole;
    branches_.emplace(bound, rules);
    for (std::uint32_t node = critical; node != kNoNode; node = tree_.nodes[node].parent) {
      rules[node] = Rule::kSplit;
    }
    // To leave it and then take a part that costs all but as much would be the same branch again.
    const double nearly = menus_[critical].front().cost - 2 * kTolerance * bound;
    std::vector<bool> isInside(size_);
    isInside[critical] = true;
    for (std::uint32_t node = critical; node-- > tree_.leafCount;) {
      isInside[node] = isInside[tree_.nodes[node].parent] && rules[node] != Rule::kWhole &&
                       !menus_[node].empty() && menus_[node].front().cost > nearly;
      if (isInside[node]) rules[node] = Rule::kSplit;
    }
    branches_.emplace(bound, std::move(rules));
  }

  /// Follows `base` down from the root, but over_ from each node that is to be richer.
  Cut cutOf(const Relaxation& base, const std::vector<bool>& isRicher, double price) const {
    Cut cut{.price = price};
    std::vector<const Relaxation*> guides(size_, &base);
    for (std::uint32_t node = size_; node-- > 0;) {
      if (node + 1 < size_)
        guides[node] = isRicher[node] ? &over_ : guides[tree_.nodes[node].parent];
      if (guides[node] == nullptr || guides[node]->isWhole[node] == 0) continue;
      cut.entries.push_back({node, guides[node]->best[node]});
      cut.total += cut.entries.back().option;
      guides[node] = nullptr;
    }
    return cut;
  }

  void consider(Cut cut) {
    if (!best_ || cut.total.cost < best_->total.cost) best_ = std::move(cut);
  }

  const Hierarchy& tree_;
  const Menus& menus_;
  std::int64_t limit_;
  ThreadTeam& team_;
  std::uint32_t size_;
  std::multimap<double, Rules> branches_;  ///< By a bound on their cost.
  Relaxation over_;
  Relaxation under_;
  Relaxation next_;
  std::optional<Cut> best_;
};

}  // namespace

std::optional<Cut> cheapestCut(const Hierarchy& tree, const Menus& menus, std::int64_t limit,
                               ThreadTeam& team) {
  return CutSearch(tree, menus, limit, team).run();
}

void fillCut(const Hierarchy& tree, const Menus& menus, std::int64_t limit, Cut& cut) {
  if (cut.total.usage == limit) return;
  std::vector<std::vector<std::uint32_t>> children(tree.nodes.size());
  for (std::uint32_t node = 0; node + 1 < tree.nodes.size(); ++node) {
    children[tree.nodes[node].parent].push_back(node);
  }
  const auto changeBySplitting = [&](std::uint32_t node) {
    Option change{children[node].empty() ? HUGE_VAL : -menus[node][0].cost, -menus[node][0].usage};
    for (const std::uint32_t child : children[node]) {
      change += menus[child].empty() ? kImpossible : menus[child][0];
    }
    return change;
  };
  std::priority_queue<std::pair<double, std::uint32_t>> savings;
  const auto offer = [&](std::uint32_t node) {
    const Option change = changeBySplitting(node);
    savings.emplace(-change.cost / static_cast<double>(std::max<std::int64_t>(change.usage, 1)),
                    node);
  };
  for (const Cut::Entry& entry : std::exchange(cut.entries, {})) offer(entry.node);
  while (!savings.empty()) {
    const std::uint32_t node = savings.top().second;
    savings.pop();
    const Option change = changeBySplitting(node);
    if (change.cost > 0 || cut.total.usage + change.usage > limit) {
      cut.entries.push_back({node, menus[node][0]});
      continue;
    }
    cut.total += change;
    for (const std::uint32_t child : children[node]) offer(child);
  }
}

}  // namespace convex_cover::detail::simplifying
