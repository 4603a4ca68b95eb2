#include "decompose/piece_lists.h"

#include <algorithm>

namespace convex_cover::detail::decomposing {

PieceLists listPieces(Attempt& attempt, const Solids& solids, Pace& pace) {
  const Mesh& mesh = attempt.mesh;
  PieceSet& pieces = attempt.pieces;
  std::vector<std::uint64_t> overlaps;  // Of a piece and a shape.
  std::vector<Id> lastShape(mesh.size(), kNone);
  solids.forEachOverlap(mesh, [&](std::uint32_t shape, Id half) {
    pace.step();
    const Id piece = pieces.pieceOf(half);
    if (piece != kNone && std::exchange(lastShape[piece], shape) != shape) {
      overlaps.push_back(std::uint64_t{piece} << 32 | shape);
    }
  });
  pace.sort(overlaps);

  std::vector<Id>& boundaryOf = lastShape;
  for (const Id half : pieces.boundaries()) boundaryOf[pieces.pieceOf(half)] = half;
  PieceLists lists;
  std::vector<Point> corners;
  std::vector<std::uint32_t> sources;
  for (auto overlap = overlaps.begin(); overlap != overlaps.end();) {
    pace.step();
    const Id piece = *overlap >> 32;
    sources.clear();
    for (; overlap != overlaps.end() && *overlap >> 32 == piece; ++overlap) {
      sources.push_back(static_cast<std::uint32_t>(*overlap));
    }
    pieces.listCorners(boundaryOf[piece], corners);
    lists.add(corners, sources);
  }
  return lists;
}

}  // namespace convex_cover::detail::decomposing
