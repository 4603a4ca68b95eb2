#include <convex_cover/decompose.h>
#include <convex_cover/simplify.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>

#include "decompose/cutter.h"
#include "hull/convex_hull.h"
#include "margin/margin.h"
#include "result/cover_storage.h"
#include "support/corner_limit.h"

namespace convex_cover {
namespace detail::decomposing {
namespace {

constexpr double kAfterHulls = 0.02;
constexpr double kAfterCovers = 0.05;
constexpr double kAfterKeepClear = 0.07;
constexpr double kAfterCutting = 0.96875;

/// The mesh of a tile of this size stays in a processor's cache.
constexpr std::size_t kTileVertices = 16384;

/// Covers that one thread cuts in a row.
struct Batch {
  std::uint32_t begin;
  std::uint32_t end;
  std::size_t vertices = 0;
  PieceLists pieces = {};
};

Shapes hullsOf(const Geometries& shapes, const Execution& execution) {
  std::vector<std::span<const Point>> vertices(shapes.size());
  for (std::size_t i = 0; i < shapes.size(); ++i) vertices[i] = shapes.vertices(i);
  Shapes hulls;
  hulls.addAll(vertices, execution);
  return hulls;
}

Box boundsOfCovers(const Covers& covers) {
  Box bounds = Box::empty();
  for (std::size_t i = 0; i < covers.size(); ++i) bounds.include(Box::of(covers.corners(i)));
  return bounds;
}

std::vector<Batch> batchesOf(const Covers& covers, const Geometries& shapes) {
  constexpr std::size_t kEnoughVertices = 2048;
  std::vector<Batch> batches;
  for (std::uint32_t i = 0; i < covers.size(); ++i) {
    if (batches.empty() || batches.back().vertices >= kEnoughVertices) batches.push_back({i, i});
    Batch& batch = batches.back();
    ++batch.end;
    for (const std::uint32_t shape : covers.members(i))
      batch.vertices += shapes.vertices(shape).size();
  }
  return batches;
}

void append(CoverStorage& storage, const PieceLists& polygons) {
  if (storage.memberStarts.empty()) storage.memberStarts.push_back(0);
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    storage.rings.push_back(convexHullOfRing(polygons.corners[i], storage.store));
    const std::span sources = polygons.sources[i];
    requireWithinCornerLimit(storage.members.size() + sources.size());
    storage.members.insert(storage.members.end(), sources.begin(), sources.end());
    storage.memberStarts.push_back(storage.members.size());
  }
}

bool mayLeaveCovers(const DecomposeOptions& options) {
  return options.maxCorners != kNoLimit && options.tolerance > 0;
}

/// For each cover, a polygon that holds it, meets no other, and is within the cap if it can be.
/// Empty if pieces need no new corners, or cannot have them.
std::vector<Ring> roomsOf(const Covers& covers, const DecomposeOptions& options, ThreadTeam& team,
                          RingStore& store) {
  if (!mayLeaveCovers(options)) return {};
  Shapes shapes;
  for (std::size_t i = 0; i < covers.size(); ++i) shapes.add(covers.corners(i));
  try {
    const Covers simple = simplify(shapes, {.maxCorners = options.maxCorners}, team.nested());
    std::vector<Ring> rooms(covers.size());
    for (std::size_t i = 0; i < simple.size(); ++i) {
      rooms[simple.members(i)[0]] = convexHullOfRing(simple.corners(i), store);
    }
    return rooms;
  } catch (const LimitOutOfReach&) {
    return {};
  }
}

/// Sets the pieces, the skipped shapes and the drift.
void cutEach(const Covers& covers, const Problem& problem, ThreadTeam& team,
             Decomposition& result) {
  std::vector<Batch> batches = batchesOf(covers, problem.shapes);
  std::vector<Batch*> largestFirst;
  std::size_t vertices = 0;
  for (Batch& batch : batches) {
    largestFirst.push_back(&batch);
    vertices += batch.vertices;
  }
  std::ranges::sort(largestFirst, std::greater(), &Batch::vertices);

  RingStore store;
  const std::vector<Ring> rooms = roomsOf(covers, problem.options, team, store);

  team.beginPhase(kAfterCutting, vertices);
  const auto cut = [&](Batch& batch) {
    Pace pace(team, batch.vertices, kStepsOfVertex * batch.vertices);
    for (std::uint32_t i = batch.begin; i < batch.end; ++i) {
      cutCover({covers.corners(i), covers.members(i), rooms.empty() ? nullptr : &rooms[i]}, problem,
               pace, batch.pieces);
    }
  };
  // A cover that would keep the others waiting takes all the threads, for its tiles.
  std::span waiting(largestFirst);
  for (; !waiting.empty() && problem.options.tolerance > 0 &&
         waiting[0]->vertices > std::max(problem.tileVertices, vertices / team.size());
       waiting = waiting.subspan(1)) {
    cut(*waiting[0]);
  }
  team.forEach(waiting.size(), [&](std::size_t i, unsigned /*worker*/) { cut(*waiting[i]); });

  const auto storage = std::make_shared<CoverStorage>();
  result.skipped.clear();
  for (Batch& batch : batches) {
    team.poll();
    const PieceLists pieces = std::move(batch.pieces);
    append(*storage, pieces);
    result.drift = std::max(result.drift, pieces.drift);
    result.skipped.insert(result.skipped.end(), pieces.skipped.begin(), pieces.skipped.end());
  }
  std::ranges::sort(result.skipped);
  result.pieces = Covers(storage);
}

std::vector<std::uint32_t> coverOfEach(const Decomposition& result, std::size_t shapeCount) {
  std::vector<std::uint32_t> ofShape(shapeCount);
  for (std::uint32_t i = 0; i < result.covers.size(); ++i) {
    for (const std::uint32_t shape : result.covers.members(i)) ofShape[shape] = i;
  }
  std::vector<std::uint32_t> ofPiece(result.pieces.size(), UINT32_MAX);
  for (std::size_t i = 0; i < ofPiece.size(); ++i) {
    for (const std::uint32_t shape : result.pieces.members(i)) {
      ofPiece[i] = std::min(ofPiece[i], ofShape[shape]);
    }
  }
  return ofPiece;
}

/// The corner of a margin or a tile may be rounded out of its cover, and so into a neighbour that
/// all but touches it. If that has happened, gives the covers with those that must be cut together
/// merged.
std::optional<Covers> mergeIfPiecesMeet(const Decomposition& result, const Execution& execution) {
  Shapes extents;
  std::vector<Point> corners;
  bool hasGrown = false;
  for (std::size_t i = 0, piece = 0; i < result.covers.size(); ++i) {
    corners.assign(result.covers.corners(i).begin(), result.covers.corners(i).end());
    for (; piece < result.pieces.size() && result.coverOf[piece] == i; ++piece) {
      const std::span own = result.pieces.corners(piece);
      corners.insert(corners.end(), own.begin(), own.end());
    }
    extents.add(corners);
    hasGrown = hasGrown || !std::ranges::equal(extents.corners(i), result.covers.corners(i));
  }
  if (!hasGrown) return std::nullopt;
  const Covers merged = cover(extents, {}, execution);
  if (merged.size() == extents.size()) return std::nullopt;

  PieceLists groups;
  for (std::size_t i = 0; i < merged.size(); ++i) {
    std::vector<std::uint32_t> members;
    for (const std::uint32_t part : merged.members(i)) {
      const std::span own = result.covers.members(part);
      members.insert(members.end(), own.begin(), own.end());
    }
    groups.add(merged.corners(i), members);
  }
  const auto storage = std::make_shared<CoverStorage>();
  append(*storage, groups);
  return Covers(storage);
}

}  // namespace

Decomposition decomposeInTiles(const Geometries& shapes, const DecomposeOptions& options,
                               const Execution& execution, std::size_t tileVertices) {
  if (!(options.tolerance >= 0)) throw std::invalid_argument("the tolerance must be at least 0");
  if (options.maxCorners < 3) throw std::invalid_argument("a piece needs at least 3 corners");
  Decomposition result;
  const CoverOptions margins{
      .margin = options.margin, .segments = options.segments, .margins = options.margins};
  result.covers = coverInPlace(hullsOf(shapes, stepOf(execution, 0, kAfterHulls)), margins,
                               stepOf(execution, kAfterHulls, kAfterCovers));

  const Execution cutting = stepOf(execution, kAfterCovers, 1);
  ThreadTeam team(cutting);
  std::optional<KeepClear> keepClear;
  if (options.keepClear != nullptr) {
    team.beginPhase(kAfterKeepClear, 1);
    Pace pace(team, 1, 0);
    const Box bounds = mayLeaveCovers(options) ? kWholePlane : boundsOfCovers(result.covers);
    keepClear.emplace(*options.keepClear, bounds, pace);
  }
  const Problem problem{shapes, options, margins, keepClear ? &*keepClear : nullptr, tileVertices};
  const auto cut = [&](const Covers& covers) {
    cutEach(covers, problem, team, result);
    result.coverOf = coverOfEach(result, shapes.size());
  };
  cut(result.covers);
  if (hasMargin(margins) || result.drift > 0) {
    const auto merged = mergeIfPiecesMeet(result, stepOf(cutting, kAfterCutting, kAfterCutting));
    if (merged) cut(*merged);
  }
  if (keepClear) {
    team.beginPhase(1, result.pieces.size());
    Pace pace(team, result.pieces.size(), result.pieces.size());
    result.reached = keepClear->reachedBy(result.pieces, pace);
  }
  if (execution.progress && !execution.progress(1)) throw Cancelled();
  return result;
}

}  // namespace detail::decomposing

Decomposition decompose(const Geometries& shapes, const DecomposeOptions& options,
                        const Execution& execution) {
  using namespace detail::decomposing;
  return decomposeInTiles(shapes, options, execution, kTileVertices);
}

}  // namespace convex_cover
