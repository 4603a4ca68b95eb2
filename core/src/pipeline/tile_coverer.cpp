#include "pipeline/tile_coverer.h"

#include <convex_cover/detail/prefetch.h>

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

void TileCoverer::coverTile(std::span<const Keyed> shapes, std::uint32_t firstLeaf,
                            std::size_t tile, TileJoiner& joiner) {
  gather(shapes, firstLeaf);
  const bool isSettled = stages_.runFirst(atoms_, {}, scratch_);
  history_.add(firstLeaf + shapes.size(), stages_.takeJoins());
  if (!makesBoxes_) keepRings(firstLeaf, isSettled);
  joiner.add(tile, atoms_, isSettled);
}

void TileCoverer::coverWhole(std::span<const Keyed> shapes, std::uint32_t firstLeaf,
                             Atoms& covers) {
  gather(shapes, firstLeaf);
  stages_.runAll(atoms_, {}, scratch_);
  history_.add(firstLeaf + shapes.size(), stages_.takeJoins());
  keepRings(firstLeaf, true);
  covers.append(atoms_);
}

/// Copies the shapes side by side, so that all later work stays in the cache.
void TileCoverer::gather(std::span<const Keyed> shapes, std::uint32_t firstLeaf) {
  scratch_.clear();
  atoms_.resize(shapes.size());
  originals_.resize(shapes.size());
  for (std::uint32_t i = 0; i < shapes.size(); ++i) {
    forest_.plant(firstLeaf + i, shapes[i].index);
    atoms_.leaves[i] = firstLeaf + i;
    originals_[i] = rings_[shapes[i].index];
  }
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    poller_.tick();
    const Ring& ahead = originals_[std::min(i + 16, shapes.size() - 1)];
    CONVEX_COVER_PREFETCH(ahead.points);
    CONVEX_COVER_PREFETCH(ahead.points + ahead.size / 2);
    CONVEX_COVER_PREFETCH(ahead.points + ahead.size);
    atoms_.rings[i] = makesBoxes_ ? originals_[i] : scratch_.copy(originals_[i]);
    atoms_.boxes.set(i, Box::of(originals_[i]));
  }
  for (std::size_t i = 0; margin_ && i < shapes.size(); ++i) {
    poller_.tick();
    const double radius = marginOf(options_, shapes[i].index);
    if (makesBoxes_) {
      atoms_.boxes.set(i, Margin::grow(atoms_.boxes[i], radius));
    } else {
      atoms_.setRing(i, margin_->grow(atoms_.rings[i], radius, scratch_));
    }
  }
}

/// Moves the rings out of the scratch store. One that has not changed takes no new memory, unless
/// later stages have much left to ask: those are faster on rings that lie side by side.
void TileCoverer::keepRings(std::uint32_t firstLeaf, bool isSettled) {
  for (std::size_t i = 0; i < atoms_.size(); ++i) {
    const std::uint32_t leaf = atoms_.leaves[i];
    const bool isShared = isSettled && !margin_ && !makesBoxes_ && forest_.isAlone(leaf);
    atoms_.rings[i] = isShared ? originals_[leaf - firstLeaf] : results.copy(atoms_.rings[i]);
  }
}

}  // namespace convex_cover::detail
