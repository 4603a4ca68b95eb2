#include "gap/close_corners.h"

#include <algorithm>

#include "hull/distance.h"
#include "support/sorting.h"

namespace convex_cover::detail {
namespace {

/// A strip is at most about half a gap wide, so the corners in one cell are within the gap. Two
/// strips start further apart than that, so corners 1.5 gaps apart are at most this many apart.
constexpr std::int64_t kStripsInReach = 4;

/// Numbers the strips that the x values fall in. Numbers jump where the next strip is out of reach.
Buffer<std::int64_t> stripsAlongX(std::span<const Point> points, double gap, ThreadTeam& team) {
  Buffer<std::int64_t> strips(points.size());
  std::int64_t strip = 0;
  const Buffer<Keyed> order = sortedByPoint(points, team);
  double start = points[order.front().index].x;
  double previous = start;
  for (const Keyed item : order) {
    const double x = points[item.index].x;
    if (2 * (x - start) > gap) {
      strip += x - previous > 2 * gap ? kStripsInReach + 1 : 1;
      start = x;
    }
    strips[item.index] = strip;
    previous = x;
  }
  return strips;
}

}  // namespace

void mergeAtCloseCorners(Partition& partition, double gap, ThreadTeam& team) {
  Buffer<Point> points;
  Buffer<std::uint32_t> pieces;
  for (std::uint32_t piece = 0; piece < partition.size(); ++piece) {
    for (const Point corner : partition.piece(piece).corners()) {
      points.push_back(corner);
      pieces.push_back(piece);
    }
  }
  if (points.empty()) return;
  const Buffer<std::int64_t> columns = stripsAlongX(points, gap, team);
  for (Point& p : points) std::swap(p.x, p.y);
  const Buffer<std::int64_t> rows = stripsAlongX(points, gap, team);
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = {static_cast<double>(columns[i]), static_cast<double>(rows[i])};
  }

  CancelPoller poller(team);
  const auto test = [&](std::uint32_t a, std::uint32_t b) {
    poller.tick();
    if (partition.coverOf(a) != partition.coverOf(b) &&
        areWithin(outlineOf(partition.piece(a)), outlineOf(partition.piece(b)), gap)) {
      partition.merge(a, b);
    }
  };

  // One piece stands for each cell: if a cell has two, they merge.
  struct Cell {
    Point at;
    std::uint32_t piece;
  };
  Buffer<Cell> cells;
  for (const Keyed item : sortedByPoint(points, team)) {
    if (!cells.empty() && cells.back().at == points[item.index]) {
      test(cells.back().piece, pieces[item.index]);
    } else {
      cells.push_back({points[item.index], pieces[item.index]});
    }
  }
  for (std::int64_t across = 0; across <= kStripsInReach; ++across) {
    auto first = cells.begin();
    for (const Cell& cell : cells) {
      const Point low{cell.at.x + across, cell.at.y + (across == 0 ? 1 : -kStripsInReach)};
      const Point high{low.x, cell.at.y + kStripsInReach};
      while (first != cells.end() && first->at < low) ++first;
      for (auto other = first; other != cells.end() && !(high < other->at); ++other) {
        test(cell.piece, other->piece);
      }
    }
  }
}

}  // namespace convex_cover::detail
