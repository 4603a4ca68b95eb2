#include "simplify/cheapest_cut.h"

#include <queue>

namespace convex_cover::detail::simplifying {
namespace {

constexpr Option kImpossible{HUGE_VAL, 0};

void operator+=(Option& sum, const Option& more) {
  sum.cost += more.cost;
  sum.usage += more.usage;
}

bool isCheaper(const Option& a, const Option& b, double price) {
  return a.cost - b.cost < price * static_cast<double>(b.usage - a.usage);
}

/// The best for each subtree, if usage has a price in place of a limit.
struct Relaxation {
  std::vector<Option> best;
  std::vector<std::uint8_t> isWhole;

  const Option& total() const { return best.back(); }
};

/// Lagrangian relaxation. As the price rises the usage falls, in jumps.
class CutSearch {
 public:
  CutSearch(const Hierarchy& tree, const Menus& menus, std::int64_t limit, ThreadTeam& team)
      : tree_(tree),
        menus_(menus),
        limit_(limit),
        team_(team),
        size_(tree.nodes.size()),
        mustSplit_(size_) {}

  /// A jump that leaves much of the limit unused is an avalanche, so this tries without it too.
  std::optional<Cut> run() && {
    constexpr int kMostAvalanches = 8;
    std::optional<Cut> best;
    for (int i = 0; i < kMostAvalanches; ++i) {
      std::optional<std::uint32_t> avalanche;
      const std::optional<Cut> cut = solve(avalanche);
      if (!cut) break;
      if (!best || cut->total.cost < best->total.cost) best = cut;
      const double bound =
          cut->total.cost - cut->price * static_cast<double>(limit_ - cut->total.usage);
      if (!avalanche || !(kClearGain * bound < best->total.cost)) break;
      for (std::uint32_t node = *avalanche; node < size_; node = tree_.nodes[node].parent) {
        mustSplit_[node] = true;
      }
    }
    return best;
  }

 private:
  std::optional<Cut> solve(std::optional<std::uint32_t>& avalanche) {
    constexpr double kAboveAnyArea = 1024;
    std::vector<bool> isRicher(size_);
    relax(0, over_);
    if (over_.total().cost == HUGE_VAL) return std::nullopt;
    if (over_.total().usage <= limit_) return cutOf(over_, isRicher, 0);
    relax(kAboveAnyArea, under_);
    if (under_.total().usage > limit_) return std::nullopt;
    const double price = findPrice();

    // Each node that the cheaper side would outline more richly, or split, does so if there is
    // room.
    std::vector<std::pair<std::int64_t, std::uint32_t>> jumps;
    for (const auto& [node, option] : cutOf(under_, isRicher, price).entries) {
      const std::int64_t jump = over_.best[node].usage - option.usage;
      if (jump > 0) jumps.emplace_back(jump, node);
    }
    std::ranges::sort(jumps, std::greater());
    std::int64_t room = limit_ - under_.total().usage;
    for (const auto& [jump, node] : jumps) {
      isRicher[node] = jump <= room;
      if (isRicher[node]) room -= jump;
      if (!isRicher[node] && !avalanche && over_.isWhole[node] == 0) avalanche = node;
    }
    return cutOf(under_, isRicher, price);
  }

  void relax(double price, Relaxation& result) {
    team_.poll();
    result.best.assign(size_, {0, 0});
    result.isWhole.assign(size_, 0);
    countSteps(size_);
    for (std::uint32_t node = 0; node < size_; ++node) {
      Option& best = result.best[node];
      if (node < tree_.leafCount) best = kImpossible;
      for (const Option& option : menus_[node]) {
        if (mustSplit_[node] || !isCheaper(option, best, price)) continue;
        best = option;
        result.isWhole[node] = 1;
      }
      if (node + 1 < size_) result.best[tree_.nodes[node].parent] += best;
    }
  }

  /// Leaves over_ and under_ on either side of the limit, and both the best at the price returned.
  double findPrice() {
    constexpr int kMostSteps = 64;
    Relaxation next;
    for (int step = 0;; ++step) {
      const Option over = over_.total();
      const Option under = under_.total();
      const double price = (under.cost - over.cost) / static_cast<double>(over.usage - under.usage);
      if (step == kMostSteps || !(price > 0)) return std::max(0.0, price);
      relax(price, next);
      const std::int64_t usage = next.total().usage;
      if (usage >= over.usage || usage <= under.usage) return price;
      std::swap(next, usage > limit_ ? over_ : under_);
    }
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

  const Hierarchy& tree_;
  const Menus& menus_;
  std::int64_t limit_;
  ThreadTeam& team_;
  std::uint32_t size_;
  std::vector<bool> mustSplit_;
  Relaxation over_;
  Relaxation under_;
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
