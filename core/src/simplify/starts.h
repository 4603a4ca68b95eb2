#pragma once

#include <convex_cover/cover.h>

#include "support/thread_team.h"

namespace convex_cover::detail::simplifying {

/// A few covers take little time, so a layer of fewer than this gets a longer search.
inline constexpr std::size_t kSmallLayer = 20000;

/// What cover() gives with some gap: a place to start merging from.
struct Start {
  Covers covers;
  double gap;
  double area;  ///< Scaled.
};

/// The start at a larger gap that is a round number. It has fewer covers by a share that grows with
/// their number, so all the starts together have a constant times the covers of the first. Needs
/// two covers or more, and a gap below the largest double.
Start startAfter(const Start& start, double scale, ThreadTeam& team);

}  // namespace convex_cover::detail::simplifying
