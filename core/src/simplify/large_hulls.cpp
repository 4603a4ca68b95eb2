#include "simplify/large_hulls.h"

#include <algorithm>

#include "simplify/fitter.h"

namespace convex_cover::detail::simplifying {

void coarsenLargeHulls(Layout& layout, const Caps& caps, ThreadTeam& team) {
  constexpr std::size_t kLargeHull = 8192;
  constexpr std::size_t kFewestCorners = 1024;
  constexpr std::size_t kChoicesForEachCorner = 32;
  if (layout.coverCount() < 2) return;
  Fitter fitter(layout, team);
  for (Slot slot = 0; slot < layout.size(); ++slot) {
    const std::size_t corners = layout.hull(slot).size;
    if (corners <= kLargeHull || caps[slot] >= corners / kChoicesForEachCorner) continue;
    const std::size_t wanted = std::max(kFewestCorners, kChoicesForEachCorner * caps[slot]);
    const auto ring = fitter.fit(layout.hull(slot), {wanted, corners - 1}, slot, Boundary::kHull);
    if (ring) layout.setHull(slot, *ring);
  }
}

}  // namespace convex_cover::detail::simplifying
