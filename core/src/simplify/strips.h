#pragma once

#include "simplify/layout.h"

namespace convex_cover::detail::simplifying {

/// The covers between parallel lines that pass clear of them all. No merge within one strip can
/// reach another.
struct Strips {
  std::vector<std::uint32_t> ofSlot = {};
  double area = HUGE_VAL;  ///< Of the strips' hulls.
};

/// The strips of least area along or across the axes, or the longest edges of the hull of all.
/// That finds the rows of a regular grid, however it is turned. None if no such line parts the
/// covers. Needs a new layout. O(n log n).
Strips findStrips(const Layout& layout, ThreadTeam& team);

}  // namespace convex_cover::detail::simplifying
