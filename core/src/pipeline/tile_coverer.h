#pragma once

#include <convex_cover/cover.h>

#include <optional>

#include "history/merge_history.h"
#include "margin/margin.h"
#include "pipeline/stage_sequence.h"
#include "tiles/tiling.h"

namespace convex_cover::detail {

/// Covers one tile, or one small group, at a time. One for each thread. The shapes of a call are
/// planted in the merge forest from `firstLeaf` on.
class TileCoverer {
 public:
  TileCoverer(const Shapes& shapes, const CoverOptions& options, MergeForest& forest,
              MergeHistory& history, const Tuning& tuning, ThreadTeam& team);

  /// Runs the first stage alone, and hands what it leaves to the joiner.
  void coverTile(std::span<const Keyed> shapes, std::uint32_t firstLeaf, std::size_t tile,
                 TileJoiner& joiner);

  /// Appends the covers of the shapes.
  void coverWhole(std::span<const Keyed> shapes, std::uint32_t firstLeaf, Atoms& covers);

  /// Holds the rings that it has given out, but for those that are a shape's own.
  RingStore results;

 private:
  void gather(std::span<const Keyed> shapes, std::uint32_t firstLeaf);
  void keepRings(std::uint32_t firstLeaf, bool isSettled);

  std::span<const Ring> rings_;
  const CoverOptions& options_;
  bool makesBoxes_;
  MergeForest& forest_;
  MergeHistory& history_;
  StageSequence stages_;
  CancelPoller poller_;
  std::optional<Margin> margin_;
  RingStore scratch_;
  Buffer<Ring> originals_;
  Atoms atoms_;
};

}  // namespace convex_cover::detail
