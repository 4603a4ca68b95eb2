#pragma once

#include <convex_cover/simplify.h>

#include "simplify/layout.h"

// The last corners of a budget, by the true prices among the neighbours. Nothing merges here.
namespace convex_cover::detail::simplifying {

/// Of all outlines, as the budget counts them.
std::size_t cornersIn(const Layout& layout, const SimplifyOptions& options);

/// Drops corners, the cheapest first, until the outlines are within `budget` or no more can go.
/// Returns how many they then have.
std::size_t dropCorners(Layout& layout, std::size_t budget, const SimplifyOptions& options,
                        ThreadTeam& team);

/// Gives out what the options' budget has to spare, where it saves the most area.
void spendCorners(Layout& layout, const SimplifyOptions& options, ThreadTeam& team);

}  // namespace convex_cover::detail::simplifying
