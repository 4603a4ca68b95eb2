#include "simplify/large_hulls.h"

#include <algorithm>

#include "simplify/fitter.h"

namespace convex_cover::detail::simplifying {

void coarsenLargeHulls(Layout& layout, const SimplifyOptions& options, ThreadTeam& team) {
  constexpr std::size_t kLargeHull = 8192;
  constexpr std::size_t kFewestCorners = 1024;
  constexpr std::size_t kChoicesForEachCorner = 32;
  if (layout.size() < 2) return;
  const std::size_t cap = options.maxCorners;
  std::size_t total = 0;
  for (Slot slot = 0; slot < layout.size(); ++slot) {
    total += std::min<std::size_t>(layout.hull(slot).size, cap);
  }

  Fitter fitter(layout, team);
  for (Slot slot = 0; slot < layout.size(); ++slot) {
    const std::size_t corners = layout.hull(slot).size;
    if (corners <= kLargeHull) continue;
    const std::size_t excess = total - std::min(total, options.maxTotalCorners);
    const std::size_t left = corners > cap && excess == 0
                                 ? kChoicesForEachCorner * cap
                                 : std::min(corners, cap) - std::min({corners, cap, excess});
    const std::size_t wanted = std::max(kFewestCorners, left);
    if (wanted >= corners) continue;
    const auto ring = fitter.fit(layout.hull(slot), {wanted, corners - 1}, slot, Boundary::kHull);
    if (!ring) continue;
    total -= std::min(corners, cap) - std::min<std::size_t>(ring->size, cap);
    layout.setHull(slot, *ring);
  }
}

}  // namespace convex_cover::detail::simplifying
