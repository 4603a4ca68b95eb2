#pragma once

#include "merging/partition.h"
#include "rays/ray_stage.h"

namespace convex_cover::detail {

/// Runs the stages on one set of pieces at a time, reusing its memory. One for each thread.
class StageSequence {
 public:
  StageSequence(MergeForest& forest, double gap, const Tuning& tuning, ThreadTeam& team)
      : gap_(gap),
        tuning_(tuning),
        team_(team),
        partition_(forest, tuning.flatChain),
        rays_(partition_, gap, tuning, team) {}

  /// The ray stage alone. Returns whether the pieces are now the covers. New rings go to `store`.
  bool shootRays(Pieces& pieces, std::span<const std::uint8_t> isSuspect, RingStore& store);

  /// Replaces the pieces by their covers. `isSuspect` is as for RayStage::run.
  void runAll(Pieces& pieces, std::span<const std::uint8_t> isSuspect, RingStore& store);

 private:
  double gap_;
  const Tuning& tuning_;
  ThreadTeam& team_;
  Partition partition_;
  RayStage rays_;
};

}  // namespace convex_cover::detail
