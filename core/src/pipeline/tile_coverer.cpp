#include "pipeline/tile_coverer.h"

#include <convex_cover/detail/prefetch.h>

#include "boxes/box_ring.h"
#include "hull/minus_zero.h"

namespace convex_cover::detail {

TileCoverer::TileCoverer(const Shapes& shapes, const CoverOptions& options, MergeForest& forest,
                         MergeHistory& history, const Tuning& tuning, ThreadTeam& team)
    : rings_(shapes.rings()),
      options_(options),
      makesBoxes_(options.shape == CoverShape::kBox),
      forest_(forest),
      history_(history),
      stages_(forest, options, tuning, team),
      poller_(team) {
  if (hasMargin(options)) margin_.emplace(options.segments);
}

TileCovers TileCoverer::coverTile(Leaves leaves) {
  gather(leaves);
  TileCovers tile;
  tile.isSettled = stages_.runFirst(atoms_, {}, scratch_);
  history_.add(leaves.first + leaves.count, stages_.takeJoins());
  tile.leaves.assign(atoms_.leaves.begin(), atoms_.leaves.end());
  tile.isShape.resize(atoms_.size());
  for (std::size_t i = 0; i < atoms_.size(); ++i) {
    tile.bounds.include(atoms_.boxes[i]);
    // A ring that has not changed takes no new memory, unless later stages have much left to ask:
    // those are faster on rings that lie side by side.
    tile.isShape[i] = tile.isSettled && isShape(atoms_.leaves[i]);
    if (tile.isShape[i]) continue;
    tile.otherRings.push_back(makesBoxes_ ? ringOf(atoms_.boxes[i], results)
                                          : results.copy(atoms_.rings[i]));
  }
  tile.otherRings.shrink_to_fit();
  return tile;
}

void TileCoverer::coverWhole(Leaves leaves, Atoms& covers) {
  gather(leaves);
  stages_.runAll(atoms_, {}, scratch_);
  history_.add(leaves.first + leaves.count, stages_.takeJoins());
  for (std::size_t i = 0; i < atoms_.size(); ++i) {
    const std::uint32_t leaf = atoms_.leaves[i];
    atoms_.rings[i] = !makesBoxes_ && isShape(leaf) ? originals_[leaf - leaves.first]
                                                    : results.copy(atoms_.rings[i]);
  }
  covers.append(atoms_);
}

/// Copies the shapes side by side, so that all later work stays in the cache.
void TileCoverer::gather(Leaves leaves) {
  scratch_.clear();
  atoms_.resize(leaves.count);
  originals_.resize(leaves.count);
  for (std::uint32_t i = 0; i < leaves.count; ++i) {
    atoms_.leaves[i] = leaves.first + i;
    originals_[i] = rings_[forest_.shapeOf(leaves.first + i)];
  }
  for (std::size_t i = 0; i < leaves.count; ++i) {
    poller_.tick();
    const Ring& ahead = originals_[std::min(i + 16, leaves.count - 1)];
    CONVEX_COVER_PREFETCH(ahead.points);
    CONVEX_COVER_PREFETCH(ahead.points + ahead.size / 2);
    CONVEX_COVER_PREFETCH(ahead.points + ahead.size);
    atoms_.rings[i] = makesBoxes_ ? originals_[i] : scratch_.copy(originals_[i]);
    const Box box = Box::of(originals_[i]);
    atoms_.boxes.set(i, box);
    if (box.meetsAxis()) ifMinusZero(originals_[i], [&](auto /*where*/) { hasMinusZero = true; });
  }
  for (std::uint32_t i = 0; margin_ && i < leaves.count; ++i) {
    poller_.tick();
    const double radius = marginOf(options_, forest_.shapeOf(leaves.first + i));
    if (makesBoxes_) {
      atoms_.boxes.set(i, Margin::grow(atoms_.boxes[i], radius));
    } else {
      atoms_.setRing(i, margin_->grow(atoms_.rings[i], radius, scratch_));
    }
  }
}

}  // namespace convex_cover::detail
