#include "pipeline/stage_sequence.h"

#include "boxes/box_ring.h"
#include "boxes/box_sweep.h"
#include "sweep/sweep.h"

namespace convex_cover::detail {

bool StageSequence::runFirst(Pieces& pieces, std::span<const std::uint8_t> isSuspect,
                             RingStore& store) {
  if (pieces.size() < 2) return true;
  if (options_.shape == CoverShape::kBox) {
    sweepBoxes(pieces, options_.gap, log_, team_);
    return true;
  }
  partition_.start(pieces);
  const bool finished = rays_.run(isSuspect);
  partition_.finish(store);
  return finished;
}

void StageSequence::runAll(Pieces& pieces, std::span<const std::uint8_t> isSuspect,
                           RingStore& store) {
  if (!runFirst(pieces, isSuspect, store)) {
    partition_.start(pieces);
    sweep(partition_, options_.gap, tuning_, team_);
    partition_.finish(store);
  }
  for (std::size_t i = 0; options_.shape == CoverShape::kBox && i < pieces.size(); ++i) {
    pieces.rings[i] = ringOf(pieces.boxes[i], store);
  }
}

}  // namespace convex_cover::detail
