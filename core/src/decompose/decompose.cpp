#include <convex_cover/decompose.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>

#include "decompose/cutter.h"
#include "hull/convex_hull.h"
#include "result/cover_storage.h"
#include "support/corner_limit.h"

namespace convex_cover {
namespace detail::decomposing {
namespace {

constexpr double kAfterHulls = 0.02;
constexpr double kAfterCovers = 0.05;
constexpr double kAfterKeepClear = 0.07;
constexpr double kAfterCutting = 0.96875;

/// Pace::step() is called about this often for each vertex.
constexpr std::size_t kStepsOfVertex = 12;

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

/// Sets the pieces and the skipped shapes.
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

  team.beginPhase(kAfterCutting, vertices);
  team.forEach(batches.size(), [&](std::size_t index, unsigned /*worker*/) {
    Batch& batch = *largestFirst[index];
    Pace pace(team, batch.vertices, kStepsOfVertex * batch.vertices);
    Cutter cutter(problem, pace);
    for (std::uint32_t i = batch.begin; i < batch.end; ++i) {
      cutter.cut(covers.corners(i), covers.members(i), batch.pieces);
    }
  });

  const auto storage = std::make_shared<CoverStorage>();
  result.skipped.clear();
  for (Batch& batch : batches) {
    team.poll();
    const PieceLists pieces = std::move(batch.pieces);
    append(*storage, pieces);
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

/// A margin's corner may be rounded out of its cover, and so into a neighbour that all but touches
/// it. If that has happened, gives the covers with those that must be cut together merged.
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
    groups.corners.add(merged.corners(i));
    groups.sources.add(members);
  }
  const auto storage = std::make_shared<CoverStorage>();
  append(*storage, groups);
  return Covers(storage);
}

Decomposition run(const Geometries& shapes, const DecomposeOptions& options,
                  const Execution& execution) {
  if (!(options.tolerance >= 0)) throw std::invalid_argument("the tolerance must be at least 0");
  if (options.maxCorners < 3) throw std::invalid_argument("a piece needs at least 3 corners");
  const Shapes hulls = hullsOf(shapes, stepOf(execution, 0, kAfterHulls));
  Decomposition result;
  const CoverOptions margins{
      .margin = options.margin, .segments = options.segments, .margins = options.margins};
  result.covers = cover(hulls, margins, stepOf(execution, kAfterHulls, kAfterCovers));

  const Execution cutting = stepOf(execution, kAfterCovers, 1);
  ThreadTeam team(cutting);
  std::optional<KeepClear> keepClear;
  if (options.keepClear != nullptr) {
    team.beginPhase(kAfterKeepClear, 1);
    Pace pace(team, 1, 0);
    keepClear.emplace(*options.keepClear, boundsOfCovers(result.covers), pace);
  }
  const Problem problem{shapes, hulls, options, keepClear ? &*keepClear : nullptr};
  const auto cut = [&](const Covers& covers) {
    cutEach(covers, problem, team, result);
    result.coverOf = coverOfEach(result, shapes.size());
  };
  cut(result.covers);
  if (hasMargin(margins)) {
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

}  // namespace
}  // namespace detail::decomposing

Decomposition decompose(const Geometries& shapes, const DecomposeOptions& options,
                        const Execution& execution) {
  return detail::decomposing::run(shapes, options, execution);
}

}  // namespace convex_cover
