#pragma once

#include <span>

#include "rays/edge_queue.h"
#include "rays/scene.h"
#include "support/tuning.h"

namespace convex_cover::detail {

/// The paper's loop, on a work budget: grows one cover at a time until it reaches no atom of
/// another. Where two covers meet, one meets an atom of the other, so that leaves them disjoint.
class RayStage {
 public:
  RayStage(Partition& partition, double gap, const Tuning& tuning, ThreadTeam& team)
      : partition_(partition), scene_(partition, gap, team), tuning_(tuning), poller_(team) {}

  /// Returns false if the budget ran out first; the merges made so far stand. `isSuspect` is
  /// empty, or is non-zero at least for each atom that reaches another.
  bool run(std::span<const std::uint8_t> isSuspect);

 private:
  std::uint32_t widestSuspect(std::span<const std::uint8_t> isSuspect) const;

  /// Needs a lone seed that reaches no atom before `firstOther`.
  void grow(std::uint32_t seed, std::uint32_t firstOther);
  void findAround(std::uint32_t cover, std::vector<Hit>& hits);
  void absorbHits(std::uint32_t origin);
  void absorbInBulk(std::uint32_t origin);

  /// Earns for an atom that is about to merge, and gives the member to join it to: if there is a
  /// history, one that itself reaches the atom explains the merge best.
  std::uint32_t admit(std::uint32_t origin, std::uint32_t atom);
  void queueNewEdges(std::uint32_t atom);

  Partition& partition_;
  Scene scene_;
  const Tuning& tuning_;
  CancelPoller poller_;
  EdgeQueue queue_;
  std::vector<Hit> hits_;
  std::vector<std::uint32_t> lone_;
  std::uint32_t newest_ = 0;  ///< The atom that last enlarged the growing cover.
};

}  // namespace convex_cover::detail
