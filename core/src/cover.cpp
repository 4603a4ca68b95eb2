#include <bit>
#include <cmath>
#include <memory>
#include <optional>
#include <stdexcept>

#include "cover_data.h"
#include "gap/margin.h"
#include "solver.h"
#include "support/prefetch.h"
#include "tiling.h"
#include "tuned_cover.h"

namespace convex_cover {
namespace detail {
namespace {

void validate(const Shapes& shapes, const CoverOptions& options) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw std::invalid_argument(message);
  };
  require(std::isfinite(options.gap) && options.gap >= 0, "the gap must be finite and at least 0");
  require(std::isfinite(options.margin) && options.margin >= 0,
          "the margin must be finite and at least 0");
  require(options.segments >= 1 && options.segments <= kMaxSegments,
          "the number of segments is out of range");
  require(options.groups.empty() || options.groups.size() == shapes.size(),
          "there must be one group number for each shape");
}

/// One thread's share of the work.
class Worker {
 public:
  Worker(const Shapes& shapes, const CoverOptions& options, MergeForest& forest,
         const Tuning& tuning, Crew& crew)
      : rings_(shapes.rings()), solver_(forest, options.gap, tuning, crew), pulse_(crew) {
    if (options.margin > 0) margin_.emplace(options.margin, options.segments);
  }

  /// Appends the covers of the shapes to the tile. Unless `toTheEnd`, it uses the ray stage only.
  void cover(std::span<const Keyed> shapes, bool toTheEnd, Tile& tile) {
    gather(shapes);
    if (toTheEnd) solver_.solve(pieces_, {}, scratch_);
    tile.isSettled = toTheEnd || solver_.shootRays(pieces_, {}, scratch_);
    const std::size_t start = tile.pieces.size();
    tile.pieces.resize(start + pieces_.size());
    if (!toTheEnd) tile.boxes.resize(pieces_.size());
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
      tile.pieces.rings[start + i] = results.copy(pieces_.rings[i]);
      tile.pieces.shapes[start + i] = pieces_.shapes[i];
      if (toTheEnd) continue;
      tile.boxes[i] = Box::of(pieces_.rings[i]);
      tile.bounds.include(tile.boxes[i]);
    }
  }

  RingStore results;

 private:
  /// Copies the shapes side by side, so that all later work stays in the cache.
  void gather(std::span<const Keyed> shapes) {
    scratch_.clear();
    pieces_.resize(shapes.size());
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      pieces_.shapes[i] = shapes[i].index;
      pieces_.rings[i] = rings_[shapes[i].index];
    }
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      pulse_.beat();
      const Ring& ahead = pieces_.rings[std::min(i + 16, shapes.size() - 1)];
      CONVEX_COVER_PREFETCH(ahead.points);
      CONVEX_COVER_PREFETCH(ahead.points + ahead.size / 2);
      CONVEX_COVER_PREFETCH(ahead.points + ahead.size);
      Ring& ring = pieces_.rings[i];
      ring = margin_ ? margin_->grow(ring, scratch_) : scratch_.copy(ring);
    }
  }

  std::span<const Ring> rings_;
  Solver solver_;
  Pulse pulse_;
  std::optional<Margin> margin_;
  RingStore scratch_;
  Pieces pieces_;
};

class Job {
 public:
  Job(const Shapes& shapes, const CoverOptions& options, const Execution& execution,
      const Tuning& tuning)
      : shapes_(shapes),
        options_(options),
        tuning_(tuning),
        crew_(execution),
        forest_(shapes.size(), options.recordMerges),
        workers_(crew_.size()) {}

  Covers run() {
    crew_.beginPhase(0, 0);
    if (options_.groups.empty()) {
      coverLargeGroup({}, 0.9);
    } else {
      coverGroups();
    }
    for (const auto& worker : workers_) {
      if (worker) store_.adopt(std::move(worker->results));
    }
    workers_.clear();
    crew_.beginPhase(1, 1);
    Covers covers = assemble(covers_, std::move(store_), forest_, shapes_, options_, crew_);
    crew_.advance(1);
    crew_.poll();
    return covers;
  }

 private:
  Worker& worker(unsigned index) {
    if (!workers_[index]) {
      workers_[index] = std::make_unique<Worker>(shapes_, options_, forest_, tuning_, crew_);
    }
    return *workers_[index];
  }

  /// Tiles are covered side by side, and then their covers together. `group` empty means all.
  void coverLargeGroup(std::span<const Keyed> group, double progressAfter) {
    std::vector<Tile> tiles;
    {
      const Buffer<Keyed> order = spatialOrder(shapes_.rings(), group, crew_);
      // A small layer gets smaller tiles, so that there are enough to share out evenly.
      const std::size_t tileSize =
          std::clamp(order.size() / 32, (tuning_.tileSize + 3) / 4, tuning_.tileSize);
      const auto cuts = cutIntoTiles(order, tileSize);
      tiles.resize(cuts.size());
      crew_.beginPhase((crew_.phaseEnd() + 2 * progressAfter) / 3, order.size());
      crew_.forEach(cuts.size(), [&](std::size_t i, unsigned thread) {
        worker(thread).cover(cuts[i], false, tiles[i]);
        crew_.advance(cuts[i].size());
      });
    }
    Seams seams = joinTiles(std::move(tiles), options_.gap, crew_);
    crew_.beginPhase(progressAfter, seams.pieces.size());
    Solver(forest_, options_.gap, tuning_, crew_).solve(seams.pieces, seams.isSuspect, store_);
    keep(std::move(seams.pieces));
  }

  /// Groups no larger than a tile are covered in batches, each group whole on one thread.
  void coverGroups() {
    Buffer<Keyed> byGroup(shapes_.size());
    std::uint32_t allBits = 0;
    for (std::uint32_t i = 0; i < shapes_.size(); ++i) {
      byGroup[i] = {options_.groups[i], i};
      allBits |= options_.groups[i];
    }
    sortByKey(byGroup, std::bit_width(allBits), crew_);

    std::vector<std::span<const Keyed>> batches;
    double done = 0;
    const auto shareAfter = [&](std::size_t shapes) {
      return 0.9 * (done += shapes) / shapes_.size();
    };
    forEachGroup(byGroup, [&](std::span<const Keyed> group) {
      if (group.size() > tuning_.tileSize) {
        coverLargeGroup(group, shareAfter(group.size()));
      } else if (!batches.empty() && batches.back().size() < tuning_.tileSize &&
                 batches.back().data() + batches.back().size() == group.data()) {
        batches.back() = {batches.back().data(), batches.back().size() + group.size()};
      } else {
        batches.push_back(group);
      }
    });

    std::vector<Tile> tiles(batches.size());
    crew_.beginPhase(0.9, shapes_.size() - static_cast<std::size_t>(done));
    crew_.forEach(batches.size(), [&](std::size_t i, unsigned thread) {
      forEachGroup(batches[i], [&](std::span<const Keyed> group) {
        constexpr std::size_t kWorthOrdering = 2 * BoxTree::kFan;
        if (group.size() <= kWorthOrdering) return worker(thread).cover(group, true, tiles[i]);
        worker(thread).cover(spatialOrder(shapes_.rings(), group, crew_), true, tiles[i]);
      });
      crew_.advance(batches[i].size());
    });
    for (Tile& tile : tiles) keep(std::move(tile.pieces));
  }

  template <class Action>
  static void forEachGroup(std::span<const Keyed> shapes, Action action) {
    for (std::size_t begin = 0, end = 0; begin < shapes.size(); begin = end) {
      while (end < shapes.size() && shapes[end].key == shapes[begin].key) ++end;
      action(shapes.subspan(begin, end - begin));
    }
  }

  void keep(Pieces pieces) {
    if (covers_.size() == 0) {
      covers_ = std::move(pieces);
      return;
    }
    for (std::size_t i = 0; i < pieces.size(); ++i) covers_.add(pieces.rings[i], pieces.shapes[i]);
  }

  const Shapes& shapes_;
  const CoverOptions& options_;
  const Tuning& tuning_;
  Crew crew_;
  MergeForest forest_;
  std::vector<std::unique_ptr<Worker>> workers_;
  RingStore store_;
  Pieces covers_;
};

}  // namespace

Covers tunedCover(const Shapes& shapes, const CoverOptions& options, const Execution& execution,
                  const Tuning& tuning) {
  validate(shapes, options);
  if (!options.recordMerges) return Job(shapes, options, execution, tuning).run();
  // A history is one sequence, and names the very shapes that met only if they are not tiled.
  Tuning untiled = tuning;
  untiled.tileSize = 4 * kMaxShapes;
  return Job(shapes, options, {1, execution.progress}, untiled).run();
}

}  // namespace detail

Covers cover(const Shapes& shapes, const CoverOptions& options, const Execution& execution) {
  return detail::tunedCover(shapes, options, execution, {});
}

}  // namespace convex_cover
