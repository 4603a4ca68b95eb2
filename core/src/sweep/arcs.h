#pragma once

#include "exact/offsets.h"
#include "hull/outline.h"
#include "sweep/events.h"

// When a hull grows by a disc, its edges move outwards and each corner becomes an arc.
namespace convex_cover::detail {

/// Where the sweep line stood at an event.
struct Column {
  double x;
  Event::Way way;
};

/// Calls action(corner) for each corner whose arc, of half the gap in radius, meets the columns
/// from `since` to `until`. `first` is the corner that the chain starts at. O(log n) and O(1) for
/// each corner.
template <class Chain, class Action>
void forEachArc(Chain chain, Point first, Side side, double gap, Column since, Column until,
                Action action) {
  while (!chain.exhausted()) {
    const Point from = chain.from();
    const Point to = chain.to();
    const bool before = compareOffsetColumn(from.x, from, to, side, gap, since.x, since.way) >= 0;
    const bool after = compareOffsetColumn(to.x, from, to, side, gap, until.x, until.way) <= 0;
    if (!before && !after) return;
    if (!after) {
      chain.goLeft();
      continue;
    }
    if (before) {
      Chain left = chain;
      left.goLeft();
      forEachArc(left, first, side, gap, since, until, action);
    }
    first = to;
    chain.goRight();
  }
  action(first);
}

}  // namespace convex_cover::detail
