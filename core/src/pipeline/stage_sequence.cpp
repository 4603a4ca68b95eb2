#include "pipeline/stage_sequence.h"

#include <algorithm>

#include "gap/close_corners.h"
#include "sweep/sweep.h"

namespace convex_cover::detail {

bool StageSequence::shootRays(Pieces& pieces, std::span<const std::uint8_t> isSuspect,
                              RingStore& store) {
  if (pieces.size() < 2) return true;
  partition_.start(pieces);
  const bool finished = rays_.run(isSuspect);
  partition_.finish(store);
  return finished;
}

void StageSequence::runAll(Pieces& pieces, std::span<const std::uint8_t> isSuspect,
                           RingStore& store) {
  if (shootRays(pieces, isSuspect, store)) return;
  if (gap_ == 0) return sweepOnce(pieces, store);

  // The closest two covers face each other vertically, or horizontally, or have corners that are
  // close. So a round that merges nothing in any of the three ways proves that none is in reach.
  do {
    const std::size_t before = pieces.size();
    sweepOnce(pieces, store);
    RingStore turned;
    transpose(pieces, turned);
    sweepOnce(pieces, turned);
    transpose(pieces, store);
    partition_.start(pieces);
    mergeAtCloseCorners(partition_, gap_, team_);
    partition_.finish(store);
    if (pieces.size() == before) return;
  } while (!shootRays(pieces, {}, store));
}

void StageSequence::sweepOnce(Pieces& pieces, RingStore& store) {
  partition_.start(pieces);
  sweep(partition_, gap_, tuning_, team_);
  partition_.finish(store);
}

void StageSequence::transpose(Pieces& pieces, RingStore& store) {
  CancelPoller poller(team_);
  for (Box& box : pieces.boxes) box = {box.minY, box.minX, box.maxY, box.maxX};
  for (Ring& ring : pieces.rings) {
    poller.tick();
    Point* begin = store.room(ring.size + 1);
    Point* end = begin + ring.size;
    std::transform(ring.corners().rbegin(), ring.corners().rend(), begin, [](Point p) {
      return Point{p.y, p.x};
    });
    std::rotate(begin, std::min_element(begin, end), end);
    *end = *begin;
    ring = {begin, ring.size, static_cast<std::uint32_t>(std::max_element(begin, end) - begin)};
    store.keep(ring);
  }
}

}  // namespace convex_cover::detail
