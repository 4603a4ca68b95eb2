#pragma once

#include <convex_cover/cover.h>

#include <optional>

#include "history/merge_history.h"
#include "margin/margin.h"
#include "pipeline/stage_sequence.h"
#include "tiles/seams.h"

namespace convex_cover::detail {

/// A run of leaves that have been planted in the merge forest.
struct Leaves {
  std::uint32_t first;
  std::size_t count;
};

/// Covers one tile, or one small group, at a time. One for each thread.
class TileCoverer {
 public:
  TileCoverer(const Shapes& shapes, const CoverOptions& options, MergeForest& forest,
              MergeHistory& history, const Tuning& tuning, ThreadTeam& team);

  /// Runs the first stage alone.
  TileCovers coverTile(Leaves leaves);

  /// Appends the covers of the shapes.
  void coverWhole(Leaves leaves, Atoms& covers);

  /// Holds the rings that it has given out, but for those that are a shape's own.
  RingStore results;

  /// Whether a shape that it has covered has one.
  bool hasMinusZero = false;

 private:
  void gather(Leaves leaves);
  bool isShape(std::uint32_t leaf) const { return !margin_ && forest_.isAlone(leaf); }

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
