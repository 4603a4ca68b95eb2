#include "decompose/cutter.h"

#include <algorithm>
#include <cmath>

#include "hull/convex_hull.h"
#include "hull/queries.h"
#include "margin/margin.h"
#include "mesh/crossings.h"
#include "mesh/tiles.h"

namespace convex_cover::detail::decomposing {
namespace {

std::vector<std::uint32_t> sorted(std::span<const std::uint32_t> shapes) {
  std::vector<std::uint32_t> rising(shapes.begin(), shapes.end());
  std::ranges::sort(rising);
  return rising;
}

class Cutter {
 public:
  Cutter(const CoverToCut& cover, const Problem& problem, Pace& pace, PieceLists& result)
      : cover_(cover), problem_(problem), options_(problem.options), pace_(pace), result_(result) {
    if (cover.corners.size() <= options_.maxCorners) {
      whole_ = cover.corners;
    } else if (cover.room != nullptr && cover.room->size <= options_.maxCorners) {
      whole_ = cover.room->corners();
    }
  }

  void run() {
    const auto hasArea = [&](std::uint32_t shape) { return marginOf(problem_.margins, shape) > 0; };
    if (std::ranges::all_of(cover_.members, hasArea) &&
        (isPlainlyWhole() || isWholeByBareShapes())) {
      return addWhole(cover_.members);
    }
    solids_.emplace(problem_.shapes, cover_.members, problem_.margins, Flat::kSkipped, pace_);
    noteSkipped();
    for (const Region& region : solids_->regions()) {
      result_.drift = std::max(result_.drift, region.drift);
    }
    if (solids_->shapes().empty()) return;
    const auto fillsWhole = [&](const Region& region) { return isHull(region.rings(), whole_); };
    if (!whole_.empty() &&
        (std::ranges::any_of(solids_->regions(), fillsWhole) || isPlainlyWhole())) {
      return addWhole(solids_->shapes());
    }
    for (const std::uint32_t shape : cover_.members) {
      excess_ = std::max(excess_, marginOf(problem_.margins, shape));
    }
    excess_ *= marginExcess(options_.segments);
    largest_ = Box::of(cover_.corners).largest();
    if (excess_ > 0 && options_.tolerance > 0 && cover_.members.size() > 2) coarsenMargins();
    reach_.emplace(problem_.shapes, solids_->shapes(), problem_.margins, options_.tolerance,
                   pace_.team());
    std::size_t vertices = 0;
    for (const Region& region : solids_->regions()) vertices += region.points.size();
    const std::vector<Tile> tiles = tilesToCut(vertices);
    if (tiles.size() > 1) return cutInTiles(tiles);
    const Region united = unite(solids_->regions(), pace_);
    Limits limits = limitsFor(united, vertices, pace_);
    finish(united, *solids_, limits);
  }

 private:
  struct Piece {
    std::span<const Point> corners;
    std::span<const std::uint32_t> sources;
  };

  /// Whether the tolerance spans the whole, and nothing to keep clear meets it.
  bool isPlainlyWhole() const {
    const Box box = Box::of(whole_);
    return !whole_.empty() && (box.maxX - box.minX) + (box.maxY - box.minY) < options_.tolerance &&
           (problem_.keepClear == nullptr || !problem_.keepClear->meetsHull(whole_));
  }

  /// A margin brings most of the vertices and crossings, and the tolerance can be proved without
  /// it. Most small covers pass. Needs a margin on each shape.
  bool isWholeByBareShapes() {
    constexpr std::size_t kFewShapes = 32;
    if (whole_.empty() || options_.tolerance == 0 || cover_.members.size() > kFewShapes ||
        (problem_.keepClear != nullptr && problem_.keepClear->meetsHull(whole_))) {
      return false;
    }
    const Solids bare(problem_.shapes, cover_.members, {}, Flat::kSkipped, pace_);
    Region all;
    for (const Region& region : bare.regions()) all.add(region);
    if (all.points.size() > kFewShapes * kFewShapes) return false;
    if (bare.regions().size() > 1) all = fillPositive(all.rings(), pace_);
    Mesh mesh = triangulate(all, whole_, pace_);
    const Reach reach(problem_.shapes, cover_.members, problem_.margins, options_.tolerance,
                      pace_.team());
    Limits limits{{reach, all.points.size(), pace_}, {}, options_.maxCorners};
    return FreeSpace(mesh, limits, pace_).refusesAtMost(0);
  }

  /// Most corners of the margins end inside a piece, so a share of the tolerance is spent on fewer.
  void coarsenMargins() {
    RingStore store;
    const Ring cover = convexHullOfRing(cover_.corners, store);
    const double excess = options_.tolerance / 8;
    solids_->coarsen(problem_.shapes, problem_.margins, excess, [&](const Box& box) {
      return contains(detail::outlineOf(cover), box) &&
             (problem_.keepClear == nullptr || !problem_.keepClear->meetsHull(cornersOf(box)));
    });
    excess_ = std::max(excess_, excess);
  }

  void noteSkipped() {
    if (solids_->shapes().size() == cover_.members.size()) return;
    const std::vector<std::uint32_t> solid = sorted(solids_->shapes());
    for (const std::uint32_t shape : cover_.members) {
      if (!std::ranges::binary_search(solid, shape)) result_.skipped.push_back(shape);
    }
  }

  void addWhole(std::span<const std::uint32_t> shapes) { result_.add(whole_, sorted(shapes)); }

  /// Proofs search the shapes' own edges, so those that the union hides count for their budget.
  Limits limitsFor(const Region& region, std::size_t vertices, Pace& pace) const {
    Limits limits{{*reach_, std::max(vertices, region.points.size()), pace},
                  {},
                  options_.maxCorners,
                  cover_.room};
    if (problem_.keepClear != nullptr) limits.keepClear.push_back(problem_.keepClear);
    // Every corner is one of the region's, unless the cap or a skipped shape brings others.
    if (cover_.room == nullptr && solids_->shapes().size() == cover_.members.size()) {
      limits.tolerance.trustCorners(excess_ + std::max(region.drift, result_.drift) +
                                    0x1p-50 * largest_);
    }
    return limits;
  }

  /// A corner of the whole may stand in free space, as at the tip of a polygon with no area.
  bool hasBlockedCorner(const Region& region, const Limits& limits) const {
    std::vector<Point> blocked;
    for (const Point& corner : whole_) {
      if (!limits.areClearOf({&corner, 1})) blocked.push_back(corner);
    }
    if (blocked.empty()) return false;
    std::vector<Point> filled = region.points;
    pace_.sort(filled);
    return !std::ranges::all_of(
        blocked, [&](Point p) { return std::binary_search(filled.begin(), filled.end(), p); });
  }

  /// Cuts what is left. With no other pieces, that may be the whole.
  void finish(const Region& region, const Solids& solids, Limits& limits) {
    if (!pieces_.empty() || hasBlockedCorner(region, limits)) whole_ = {};
    result_.drift = std::max(result_.drift, region.drift);
    const std::unique_ptr<Attempt> attempt = cutRegion(region, whole_, limits, pace_);
    if (!attempt) return addWhole(solids_->shapes());
    const PieceLists found = listPieces(*attempt, solids, pace_);
    for (std::size_t i = 0; i < found.size(); ++i) {
      pieces_.push_back({found.corners[i], found.sources[i]});
    }
    pace_.sort(pieces_, [](const Piece& a, const Piece& b) {
      return std::ranges::lexicographical_compare(a.corners, b.corners, std::less<>());
    });
    for (const Piece& piece : pieces_) result_.add(piece.corners, piece.sources);
  }

  /// Tiles add corners that are rounded, which the tolerance must outweigh by far.
  std::vector<Tile> tilesToCut(std::size_t vertices) const {
    if (vertices <= problem_.tileVertices || !(options_.tolerance > 0x1p-36 * largest_) ||
        largest_ > 0x1p1000)
      return {};
    return tilesOf(solids_->regions(), problem_.tileVertices, pace_);
  }

  void cutInTiles(std::span<const Tile> tiles) {
    requireFewCrossings(solids_->regions(), pace_);
    std::vector<std::size_t> sizes;
    sizes.reserve(tiles.size());
    for (const Tile& tile : tiles) sizes.push_back(kStepsOfVertex * tile.vertices);
    std::vector<PieceLists> found(tiles.size());
    pace_.fork(sizes, [&](std::size_t i, Pace& pace) {
      const Solids solids(*solids_, tiles[i].places, tiles[i].box, pace);
      if (solids.shapes().empty()) return;
      const Region united = unite(solids.regions(), pace);
      Limits limits = limitsFor(united, tiles[i].vertices, pace);
      limits.tile = tiles[i].box;
      RingStore store;
      const Ring hull = convexHull(united.points, store);
      const std::span whole =
          hull.corners().first(hull.size <= options_.maxCorners ? hull.size : 0);
      if (const std::unique_ptr<Attempt> attempt = cutRegion(united, whole, limits, pace)) {
        found[i] = listPieces(*attempt, solids, pace);
      } else {
        found[i].add(whole, sorted(solids.shapes()));
      }
      found[i].drift = united.drift;
    });

    std::vector<Piece> onSeams;
    for (std::size_t i = 0; i < tiles.size(); ++i) {
      const Box& box = tiles[i].box;
      const auto isOnSeam = [&](Point p) {
        return p.x == box.minX || p.x == box.maxX || p.y == box.minY || p.y == box.maxY;
      };
      for (std::size_t k = 0; k < found[i].size(); ++k) {
        const Piece piece{found[i].corners[k], found[i].sources[k]};
        (std::ranges::any_of(piece.corners, isOnSeam) ? onSeams : pieces_).push_back(piece);
      }
      result_.drift = std::max(result_.drift, found[i].drift);
    }
    // If the seams shaped much of the result, all of it is cut again.
    if (onSeams.empty() || 2 * onSeams.size() + tiles.size() > pieces_.size()) {
      onSeams.insert(onSeams.end(), pieces_.begin(), pieces_.end());
      pieces_.clear();
    }
    mend(onSeams);
  }

  /// Cuts the pieces again, and keeps clear of the others.
  void mend(std::span<const Piece> pieces) {
    Region all;
    std::vector<std::uint32_t> sources;
    for (const Piece& piece : pieces) {
      all.addRing(piece.corners);
      sources.insert(sources.end(), piece.sources.begin(), piece.sources.end());
    }
    pace_.sort(sources);
    std::vector<std::uint32_t> places;
    Box bounds = Box::of(all.points);
    for (std::uint32_t place = 0; place < solids_->shapes().size(); ++place) {
      if (!std::ranges::binary_search(sources, solids_->shapes()[place])) continue;
      places.push_back(place);
      bounds.include(Box::of(solids_->regions()[place].points));
    }
    std::vector<std::span<const Point>> others;
    others.reserve(pieces_.size());
    for (const Piece& piece : pieces_) others.push_back(piece.corners);
    const KeepClear taken(others, pace_);

    const Region united = fillPositive(all.rings(), pace_);
    Limits limits = limitsFor(united, 0, pace_);
    limits.keepClear.push_back(&taken);
    // The mesh must hold each shape whole, to find the pieces that it overlaps.
    const std::array frame = cornersOf(bounds.reach(bounds.maxX / 8 - bounds.minX / 8));
    if (!pieces_.empty()) limits.frame = frame;
    finish(united, Solids(*solids_, places, limits.tile, pace_), limits);
  }

  const CoverToCut& cover_;
  const Problem& problem_;
  const DecomposeOptions& options_;
  Pace& pace_;
  PieceLists& result_;
  std::span<const Point> whole_;  ///< The one piece that may serve, if it is within the cap.
  std::optional<Solids> solids_;
  std::optional<Reach> reach_;
  double excess_ = 0;          ///< How far the polygon of a margin may reach past it.
  double largest_ = 0;         ///< Of the coordinates.
  std::vector<Piece> pieces_;  ///< Those that are final.
};

}  // namespace

void cutCover(const CoverToCut& cover, const Problem& problem, Pace& pace, PieceLists& result) {
  Cutter(cover, problem, pace, result).run();
}

}  // namespace convex_cover::detail::decomposing
