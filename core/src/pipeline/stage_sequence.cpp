#include "pipeline/stage_sequence.h"

#include "boxes/box_ring.h"
#include "boxes/box_sweep.h"
#include "sweep/sweep.h"

namespace convex_cover::detail {

bool StageSequence::runFirst(Atoms& atoms, std::span<const std::uint8_t> isSuspect,
                             RingStore& store) {
  if (atoms.size() < 2) return true;
  if (options_.shape == CoverShape::kBox) {
    sweepBoxes(atoms, options_.gap, log_, team_);
    return true;
  }
  partition_.start(atoms);
  const bool finished = rays_.run(isSuspect);
  partition_.finish(store);
  return finished;
}

void StageSequence::runAll(Atoms& atoms, std::span<const std::uint8_t> isSuspect,
                           RingStore& store) {
  if (!runFirst(atoms, isSuspect, store)) {
    partition_.start(atoms);
    sweep(partition_, options_.gap, tuning_, team_);
    partition_.finish(store);
  }
  for (std::size_t i = 0; options_.shape == CoverShape::kBox && i < atoms.size(); ++i) {
    atoms.rings[i] = ringOf(atoms.boxes[i], store);
  }
}

}  // namespace convex_cover::detail
