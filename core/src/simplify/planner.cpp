#include "simplify/planner.h"

namespace convex_cover::detail::simplifying {
namespace {

std::int64_t signedLimit(std::size_t limit) {
  return static_cast<std::int64_t>(std::min<std::size_t>(limit, INT64_MAX));
}

}  // namespace

Menus Planner::cornerMenus() {
  // Points and segments merge for no area at all. Then the shorter merges are the better.
  constexpr double kTieBreak = 0x1p-20;
  Menus menus;
  for (std::uint32_t node = 0; node < tree_.nodes.size(); ++node) {
    const std::span<const Estimate> estimates = tree_.estimatesOf(node);
    for (const Estimate& estimate : estimates) {
      const bool mayPassCap =
          &estimate == &estimates.back() && options_.ifBlocked == IfBlocked::kKeep;
      if (estimate.corners > options_.maxCorners && !mayPassCap) continue;
      menus.add({estimate.area + kTieBreak * tree_.nodes[node].bridges,
                 signedLimit(costOf(estimate.corners, options_))});
    }
    menus.endNode();
  }
  return menus;
}

/// Takes turns: the best covers if corners have a price, and the price at which those covers meet
/// the budget.
std::optional<Cut> Planner::cutForCovers(const Menus& corners, std::int64_t budget,
                                         double price) const {
  constexpr int kMostTurns = 4;
  std::optional<Cut> best;
  std::int64_t most = signedLimit(options_.maxCovers);
  for (int turn = 0; most > 0 && (turn < kMostTurns || !best); ++turn) {
    Menus covers;
    for (std::uint32_t node = 0; node < tree_.nodes.size(); ++node) {
      double cost = HUGE_VAL;
      for (const Option& option : corners[node]) {
        cost = std::min(cost, option.cost + price * static_cast<double>(option.usage));
      }
      if (cost < HUGE_VAL) covers.add({cost, 1});
      covers.endNode();
    }
    std::optional<Cut> chosen = cheapestCut(tree_, covers, most, team_);
    if (!chosen) break;
    fillCut(tree_, covers, most, *chosen);

    std::vector<bool> isChosen(tree_.nodes.size());
    for (const Cut::Entry& entry : chosen->entries) isChosen[entry.node] = true;
    Menus narrowed;
    for (std::uint32_t node = 0; node < tree_.nodes.size(); ++node) {
      for (std::size_t i = 0; isChosen[node] && i < corners[node].size(); ++i) {
        narrowed.add(corners[node][i]);
      }
      narrowed.endNode();
    }
    const std::optional<Cut> cut = cheapestCut(tree_, narrowed, budget, team_);
    if (!cut) {
      most = chosen->total.usage - 1 - chosen->total.usage / 16;
      continue;
    }
    if (!best || cut->total.cost < best->total.cost) best = cut;
    if (std::exchange(price, cut->price) == price) break;
  }
  return best;
}

std::optional<Plan> Planner::plan(std::size_t budget) {
  const Menus corners = cornerMenus();
  std::optional<Cut> cut = cheapestCut(tree_, corners, signedLimit(budget), team_);
  if (cut && cut->entries.size() > options_.maxCovers) {
    cut = cutForCovers(corners, signedLimit(budget), cut->price);
  }
  return cut ? std::optional(planOf(*cut)) : std::nullopt;
}

Plan Planner::planOf(const Cut& cut) const {
  constexpr Slot kAboveCut = UINT32_MAX;
  Plan plan{.owners = Slots(tree_.nodes.size(), kAboveCut),
            .caps = std::vector<std::uint32_t>(tree_.leafCount),
            .nodes = std::vector<std::uint32_t>(tree_.leafCount),
            .area = cut.total.cost};
  for (const auto& [node, option] : cut.entries) {
    const Slot slot = plan.owners[node] = tree_.nodes[node].slot;
    plan.caps[slot] = std::clamp<std::size_t>(option.usage, 3, options_.maxCorners);
    plan.nodes[slot] = node;
  }
  for (std::uint32_t node = tree_.nodes.size(); node-- > 0;) {
    if (plan.owners[node] == kAboveCut && node + 1 < tree_.nodes.size()) {
      plan.owners[node] = plan.owners[tree_.nodes[node].parent];
    }
  }
  plan.owners.resize(tree_.leafCount);
  return plan;
}

void Planner::learn(const Plan& plan, const Layout& layout) {
  for (const Slot slot : layout.covers()) {
    const Ring& outline = layout.outline(slot);
    const double area = layout.area(outline);
    const std::span<Estimate> estimates = tree_.estimatesOf(plan.nodes[slot]);
    std::size_t i = 0;
    while (i + 1 < estimates.size() && estimates[i].corners > outline.size) ++i;
    if (outline.size > plan.caps[slot]) {
      estimates[i] = {area, outline.size};
      Hierarchy::Node& node = tree_.nodes[plan.nodes[slot]];
      node.endEstimate = node.firstEstimate + i + 1;
    } else if (estimates[i].corners == outline.size) {
      const double error = area - estimates[i].area;
      for (Estimate& estimate : estimates.subspan(i)) estimate.area += error;
    }
  }
}

}  // namespace convex_cover::detail::simplifying
