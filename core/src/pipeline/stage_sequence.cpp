#include "pipeline/stage_sequence.h"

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
  partition_.start(pieces);
  sweep(partition_, gap_, tuning_, team_);
  partition_.finish(store);
}

}  // namespace convex_cover::detail
