// The free space is cut as the shapes are at a tolerance of 0. The tolerance is spent beforehand,
// on the obstacles' corners, since each of those costs a cut.
#include <convex_cover/cells.h>

#include <numeric>

#include "decompose/cutter.h"
#include "margin/margin.h"
#include "mesh/ears.h"
#include "mesh/enclosure.h"

namespace convex_cover {
namespace detail::decomposing {
namespace {

/// What is blocked, with fewer corners where the tolerance allows.
Region coarsened(const Enclosure& enclosure, Geometries edges, const CellOptions& options,
                 Pace& pace) {
  const CoverOptions given{.margin = options.space.margin, .margins = options.space.margins};
  std::vector<double> margins;
  margins.reserve(edges.size() + enclosure.shores.size());
  for (std::size_t i = 0; i < edges.size(); ++i) margins.push_back(marginOf(given, i));
  for (std::size_t i = 0; i < enclosure.shores.size(); ++i) {
    edges.addLine(enclosure.shores.vertices(i));
    margins.push_back(options.space.boundaryMargin);
  }
  std::vector<std::uint32_t> all(edges.size());
  std::iota(all.begin(), all.end(), 0);
  const Reach reach(edges, all, {.margins = margins}, options.tolerance, pace.team());
  ToleranceProof proof(reach, enclosure.blocked.points.size(), pace);

  const Box& frame = enclosure.frame;
  const double spare = 0x1p-40 * frame.largest();
  const auto isInFrame = [&](Point p) {
    return frame.minX < p.x && p.x < frame.maxX && frame.minY < p.y && p.y < frame.maxY;
  };
  const auto allows = [&](const Triangle& ear) {
    return std::ranges::all_of(ear, isInFrame) && proof.holds(ear, spare);
  };
  const Region eared = withEars(enclosure.blocked, {true, 1, allows}, pace);
  Region clean = fillPositive(eared.rings(), pace);
  return clean.drift <= spare ? clean : enclosure.blocked;
}

/// The frame, less what is blocked.
Region complementOf(Region blocked, const Box& frame) {
  std::uint32_t begin = 0;
  for (const std::uint32_t end : blocked.ends) {
    std::reverse(blocked.points.begin() + std::exchange(begin, end), blocked.points.begin() + end);
  }
  blocked.addRing(cornersOf(frame));
  return blocked;
}

void numberRegions(Cells& cells) {
  std::vector<std::uint32_t>& parents = cells.regionOf;
  parents.resize(cells.polygons.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto rootOf = [&](std::uint32_t cell) {
    while (parents[cell] != cell) cell = parents[cell] = parents[parents[cell]];
    return cell;
  };
  for (const Portal& portal : cells.portals) {
    const auto [low, high] = std::minmax({rootOf(portal.left), rootOf(portal.right)});
    parents[high] = low;
  }
  // Each parent comes before its children.
  for (std::uint32_t cell = 0, count = 0; cell < parents.size(); ++cell) {
    parents[cell] = parents[cell] == cell ? count++ : parents[parents[cell]];
  }
}

Cells listCells(Attempt& attempt, Pace& pace) {
  const Mesh& mesh = attempt.mesh;
  PieceSet& pieces = attempt.pieces;
  std::vector<Id> cellOf(mesh.size(), kNone);  // For each piece.
  std::vector<std::pair<std::vector<Point>, Id>> found;
  for (const Id half : pieces.boundaries()) {
    pace.step();
    pieces.listCorners(half, found.emplace_back(std::vector<Point>(), pieces.pieceOf(half)).first);
  }
  pace.sort(found, [](const auto& a, const auto& b) {
    return std::ranges::lexicographical_compare(a.first, b.first, std::less<>());
  });
  Cells cells;
  for (const auto& [corners, piece] : found) {
    cellOf[piece] = cells.polygons.size();
    cells.polygons.addPolygon(corners, std::array{static_cast<std::uint32_t>(corners.size())});
  }
  for (Id half = 0; half < mesh.size(); ++half) {
    if (!pieces.isBoundary(half) || !pieces.isTaken(twin(half))) continue;
    const Portal portal{cellOf[pieces.pieceOf(half)], cellOf[pieces.pieceOf(twin(half))],
                        mesh.from(half), mesh.to(half)};
    if (portal.left < portal.right) cells.portals.push_back(portal);
  }
  pace.sort(cells.portals, [](const Portal& a, const Portal& b) {
    return std::tie(a.left, a.right) != std::tie(b.left, b.right)
               ? std::tie(a.left, a.right) < std::tie(b.left, b.right)
               : a.from < b.from;
  });
  numberRegions(cells);
  return cells;
}

}  // namespace
}  // namespace detail::decomposing

Cells freeCells(const Geometries& obstacles, const CellOptions& options,
                const Execution& execution) {
  using namespace detail::decomposing;
  if (!(options.tolerance >= 0)) throw std::invalid_argument("the tolerance must be at least 0");
  if (options.maxCorners < 3) throw std::invalid_argument("a cell needs at least 3 corners");
  if (obstacles.size() == 0 && options.space.boundary == nullptr) return {};
  detail::ThreadTeam team(execution);
  const Enclosure enclosure = enclose(obstacles, options.space, 0.3, team);

  const std::size_t vertices = enclosure.blocked.points.size();
  team.beginPhase(1, vertices);
  Pace pace(team, vertices, kStepsOfVertex * vertices);
  const Region free = complementOf(
      options.tolerance > 0 ? coarsened(enclosure, obstacles, options, pace) : enclosure.blocked,
      enclosure.frame);
  const Reach none(obstacles, {}, {}, 0, team);
  Limits limits{{none, 0, pace}, {}, options.maxCorners};
  return listCells(*cutRegion(free, {}, limits, pace), pace);
}

}  // namespace convex_cover
