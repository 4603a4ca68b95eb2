#include <bit>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "history/seam_members.h"
#include "pipeline/pipeline.h"
#include "pipeline/stage_sequence.h"
#include "pipeline/tile_coverer.h"
#include "result/assembly.h"
#include "tiles/tiling.h"

namespace convex_cover {
namespace detail {
namespace {

void validate(const Shapes& shapes, const CoverOptions& options) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw std::invalid_argument(message);
  };
  require(std::isfinite(options.gap) && options.gap >= 0, "the gap must be finite and at least 0");
  requireMargins(options, shapes.size());
  require(options.groups.empty() || options.groups.size() == shapes.size(),
          "there must be one group number for each shape");
}

/// One call of cover(): groups, then tiles, then their seams, then the result.
class Pipeline {
 public:
  /// `expendable` is null, or the same shapes if the caller has no more use for them.
  Pipeline(const Shapes& shapes, Shapes* expendable, const CoverOptions& options,
           const Execution& execution, const Tuning& tuning)
      : shapes_(shapes),
        expendable_(expendable),
        options_(options),
        tuning_(tuning),
        team_(execution),
        forest_(shapes.size()),
        coverers_(team_.size()) {}

  Covers run() {
    team_.beginPhase(0, 0);
    if (options_.groups.empty()) {
      coverLargeGroup({}, 0, 0.9);
    } else {
      coverGroups();
    }
    for (const auto& coverer : coverers_) {
      if (coverer) store_.adopt(std::move(coverer->results));
    }
    coverers_.clear();
    team_.beginPhase(1, 1);
    Covers covers = assemble(std::move(covers_), std::move(store_), forest_, history_.take(forest_),
                             shapes_, options_, team_);
    team_.advance(1);
    team_.poll();
    return covers;
  }

 private:
  TileCoverer& coverer(unsigned index) {
    if (!coverers_[index]) {
      coverers_[index] =
          std::make_unique<TileCoverer>(shapes_, options_, forest_, history_, tuning_, team_);
    }
    return *coverers_[index];
  }

  /// Tiles are covered side by side, and then their covers together. `group` empty means all.
  void coverLargeGroup(std::span<const Keyed> group, std::uint32_t firstLeaf,
                       double progressAfter) {
    Seams seams = coverTiles(group, firstLeaf, (team_.phaseEnd() + 2 * progressAfter) / 3);
    team_.beginPhase(progressAfter, seams.atoms.size());
    const std::size_t leafCount = group.empty() ? shapes_.size() : group.size();
    std::optional<SeamMembers> members;
    if (options_.recordMerges) {
      members.emplace(seams.atoms.leaves, firstLeaf, leafCount, forest_, shapes_.rings(), team_);
    }
    StageSequence stages(forest_, options_, tuning_, team_);
    stages.runAll(seams.atoms, seams.isSuspect, store_);
    std::vector<Merge> joins = stages.takeJoins();
    if (members) members->shorten(joins, team_);
    history_.add(firstLeaf + leafCount, std::move(joins));
    keep(std::move(seams.atoms));
  }

  Seams coverTiles(std::span<const Keyed> group, std::uint32_t firstLeaf, double progressAfter) {
    const std::vector<Leaves> tiles = plantTiles(group, firstLeaf);
    std::vector<TileCovers> covers(tiles.size());
    team_.beginPhase(progressAfter, group.empty() ? shapes_.size() : group.size());
    team_.forEach(tiles.size(), [&](std::size_t i, unsigned thread) {
      covers[i] = coverer(thread).coverTile(tiles[i]);
      team_.advance(tiles[i].count);
    });
    const bool needsShapesLater =
        !group.empty() || options_.recordMerges ||
        std::ranges::any_of(coverers_, [](const auto& each) { return each && each->hasMinusZero; });
    if (expendable_ == nullptr || needsShapesLater) {
      return joinTiles(covers, shapes_.rings(), forest_, options_.gap, team_);
    }
    return joinTiles(covers, keepOnlyLoneShapes(covers), forest_, options_.gap, team_);
  }

  Leaves plant(std::span<const Keyed> shapes, std::uint32_t firstLeaf) {
    for (std::uint32_t i = 0; i < shapes.size(); ++i) forest_.plant(firstLeaf + i, shapes[i].index);
    return {firstLeaf, shapes.size()};
  }

  std::vector<Leaves> plantTiles(std::span<const Keyed> group, std::uint32_t firstLeaf) {
    const Buffer<Keyed> order = spatialOrder(shapes_.rings(), group, team_, options_.gap);
    // A small layer gets smaller tiles, so that there are enough to share out evenly.
    const std::size_t tileSize =
        std::clamp(order.size() / 32, (tuning_.tileSize + 3) / 4, tuning_.tileSize);
    std::vector<Leaves> tiles;
    for (const std::span<const Keyed> tile : cutIntoTiles(order, tileSize)) {
      tiles.push_back(plant(tile, firstLeaf + (tile.data() - order.data())));
    }
    return tiles;
  }

  /// Takes over the corners of the shapes that are covers so far, frees the rest, and gives the
  /// shapes' rings as they now lie.
  Buffer<Ring> keepOnlyLoneShapes(std::span<const TileCovers> tiles) {
    std::vector<bool> isKept(shapes_.size());
    for (const TileCovers& tile : tiles) {
      for (std::size_t i = 0; i < tile.leaves.size(); ++i) {
        if (tile.isShape[i]) isKept[forest_.shapeOf(tile.leaves[i])] = true;
      }
    }
    auto [store, rings] = expendable_->release();
    store.compact(rings, isKept);
    store_.adopt(std::move(store));
    return std::move(rings);
  }

  /// Groups no larger than a tile are covered in batches, each group whole on one thread.
  void coverGroups() {
    Buffer<Keyed> byGroup(shapes_.size());
    std::uint32_t allBits = 0;
    for (std::uint32_t i = 0; i < shapes_.size(); ++i) {
      byGroup[i] = {options_.groups[i], i};
      allBits |= options_.groups[i];
    }
    sortByKey(byGroup, std::bit_width(allBits), team_);

    const auto firstLeafOf = [&](std::span<const Keyed> group) -> std::uint32_t {
      return group.data() - byGroup.data();
    };
    std::vector<std::span<const Keyed>> batches;
    double done = 0;
    const auto shareAfter = [&](std::size_t shapes) {
      return 0.9 * (done += shapes) / shapes_.size();
    };
    forEachGroup(byGroup, [&](std::span<const Keyed> group) {
      if (group.size() > tuning_.tileSize) {
        coverLargeGroup(group, firstLeafOf(group), shareAfter(group.size()));
      } else if (!batches.empty() && batches.back().size() < tuning_.tileSize &&
                 batches.back().data() + batches.back().size() == group.data()) {
        batches.back() = {batches.back().data(), batches.back().size() + group.size()};
      } else {
        batches.push_back(group);
      }
    });

    std::vector<Atoms> covers(batches.size());
    team_.beginPhase(0.9, shapes_.size() - static_cast<std::size_t>(done));
    team_.forEach(batches.size(), [&](std::size_t i, unsigned thread) {
      forEachGroup(batches[i], [&](std::span<const Keyed> group) {
        constexpr std::size_t kWorthOrdering = 2 * BoxTree::kFan;
        const auto coverIn = [&](std::span<const Keyed> order) {
          coverer(thread).coverWhole(plant(order, firstLeafOf(group)), covers[i]);
        };
        if (group.size() <= kWorthOrdering) return coverIn(group);
        coverIn(spatialOrder(shapes_.rings(), group, team_, options_.gap));
      });
      team_.advance(batches[i].size());
    });
    for (Atoms& batch : covers) keep(std::move(batch));
  }

  template <class Action>
  static void forEachGroup(std::span<const Keyed> shapes, Action action) {
    for (std::size_t begin = 0, end = 0; begin < shapes.size(); begin = end) {
      while (end < shapes.size() && shapes[end].key == shapes[begin].key) ++end;
      action(shapes.subspan(begin, end - begin));
    }
  }

  void keep(Atoms atoms) {
    if (covers_.size() == 0) {
      covers_ = std::move(atoms);
    } else {
      covers_.append(atoms);
    }
  }

  const Shapes& shapes_;
  Shapes* expendable_;
  const CoverOptions& options_;
  const Tuning& tuning_;
  ThreadTeam team_;
  MergeForest forest_;
  MergeHistory history_;
  std::vector<std::unique_ptr<TileCoverer>> coverers_;
  RingStore store_;
  Atoms covers_;
};

}  // namespace

Covers runPipeline(const Shapes& shapes, const CoverOptions& options, const Execution& execution,
                   const Tuning& tuning) {
  validate(shapes, options);
  return Pipeline(shapes, nullptr, options, execution, tuning).run();
}

Covers runPipelineInPlace(Shapes shapes, const CoverOptions& options, const Execution& execution,
                          const Tuning& tuning) {
  validate(shapes, options);
  return Pipeline(shapes, &shapes, options, execution, tuning).run();
}

}  // namespace detail

Covers cover(const Shapes& shapes, const CoverOptions& options, const Execution& execution) {
  return detail::runPipeline(shapes, options, execution, {});
}

Covers coverInPlace(Shapes shapes, const CoverOptions& options, const Execution& execution) {
  return detail::runPipelineInPlace(std::move(shapes), options, execution, {});
}

}  // namespace convex_cover
