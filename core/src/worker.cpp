#include "worker.h"

#include "support/prefetch.h"

namespace convex_cover::detail {

Worker::Worker(const Shapes& shapes, const CoverOptions& options, MergeForest& forest,
               const Tuning& tuning, Crew& crew)
    : rings_(shapes.rings()), forest_(forest), solver_(forest, options.gap, tuning, crew), pulse_(crew) {
  if (options.margin > 0) margin_.emplace(options.margin, options.segments);
}

void Worker::coverTile(std::span<const Keyed> shapes, std::uint32_t firstLeaf, std::size_t tile,
                       TileJoiner& joiner) {
  gather(shapes, firstLeaf);
  const bool isSettled = solver_.shootRays(pieces_, {}, newRings());
  keepRings();
  joiner.add(tile, pieces_, isSettled);
}

void Worker::coverWhole(std::span<const Keyed> shapes, std::uint32_t firstLeaf, Pieces& covers) {
  gather(shapes, firstLeaf);
  solver_.solve(pieces_, {}, newRings());
  keepRings();
  covers.append(pieces_);
}

/// Taking the boxes brings the corners into the cache, where they stay for all later work.
void Worker::gather(std::span<const Keyed> shapes, std::uint32_t firstLeaf) {
  scratch_.clear();
  pieces_.resize(shapes.size());
  for (std::uint32_t i = 0; i < shapes.size(); ++i) {
    forest_.plant(firstLeaf + i, shapes[i].index);
    pieces_.leaves[i] = firstLeaf + i;
    pieces_.rings[i] = rings_[shapes[i].index];
  }
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    pulse_.beat();
    const Ring& ahead = pieces_.rings[std::min(i + 16, shapes.size() - 1)];
    CONVEX_COVER_PREFETCH(ahead.points);
    CONVEX_COVER_PREFETCH(ahead.points + ahead.size / 2);
    CONVEX_COVER_PREFETCH(ahead.points + ahead.size);
    const Ring ring = pieces_.rings[i];
    pieces_.setRing(i, margin_ ? margin_->grow(ring, scratch_) : ring);
  }
}

void Worker::keepRings() {
  if (!margin_) return;
  for (Ring& ring : pieces_.rings) ring = results.copy(ring);
}

}  // namespace convex_cover::detail
