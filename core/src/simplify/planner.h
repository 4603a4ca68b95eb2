#pragma once

#include "simplify/cheapest_cut.h"

namespace convex_cover::detail::simplifying {

/// Which covers to merge, and how many corners to give each. All by slot.
struct Plan {
  Slots owners;
  std::vector<std::uint32_t> caps;
  std::vector<std::uint32_t> nodes;  ///< Of the hierarchy.
  double area = 0;                   ///< An estimate.
};

/// Chooses among the cuts of a hierarchy, by estimates that it corrects as plans are tried.
class Planner {
 public:
  Planner(Hierarchy tree, const SimplifyOptions& options, ThreadTeam& team)
      : tree_(std::move(tree)), options_(options), team_(team) {}

  /// Within the options' cap and number of covers, and within `budget`. Nothing if the plans tried
  /// have shown that to be out of reach.
  std::optional<Plan> plan(std::size_t budget);

  /// Takes note of outlines that neighbours made larger than planned, or kept over their caps.
  void learn(const Plan& plan, const Layout& layout);

 private:
  Menus cornerMenus();
  std::optional<Cut> cutForCovers(const Menus& corners, std::int64_t budget, double price) const;
  Plan planOf(const Cut& cut) const;

  Hierarchy tree_;
  const SimplifyOptions& options_;
  ThreadTeam& team_;
};

/// What a cover of so many corners takes of the budget.
inline std::size_t costOf(std::size_t corners, const SimplifyOptions& options) {
  return corners < 3 && options.cornersIfFlat > 0 ? options.cornersIfFlat : corners;
}

}  // namespace convex_cover::detail::simplifying
