#pragma once

#include "merging/partition.h"
#include "rays/ray_stage.h"

namespace convex_cover::detail {

/// Runs the stages on one set of atoms at a time, reusing its memory. One for each thread.
class StageSequence {
 public:
  StageSequence(MergeForest& forest, const CoverOptions& options, const Tuning& tuning,
                ThreadTeam& team)
      : options_(options),
        tuning_(tuning),
        team_(team),
        log_(forest, options.recordMerges),
        partition_(log_, tuning.flatChain),
        rays_(partition_, options.gap, tuning, team) {}

  /// The ray stage alone. Returns whether the atoms are now the covers. New rings go to `store`.
  /// For boxes it is their sweep, which makes no rings.
  bool runFirst(Atoms& atoms, std::span<const std::uint8_t> isSuspect, RingStore& store);

  /// Replaces the atoms by their covers. `isSuspect` is as for RayStage::run.
  void runAll(Atoms& atoms, std::span<const std::uint8_t> isSuspect, RingStore& store);

  /// As MergeLog::take().
  std::vector<Merge> takeJoins() { return log_.take(); }

 private:
  const CoverOptions& options_;
  const Tuning& tuning_;
  ThreadTeam& team_;
  MergeLog log_;
  Partition partition_;
  RayStage rays_;
};

}  // namespace convex_cover::detail
