#include "decompose/neighbours.h"

namespace convex_cover::detail::decomposing {
namespace {

/// Twice the area of a right turn, and not positive for any other.
double notchArea(Point a, Point b, Point c, double scale) {
  return (b.y - a.y) * scale * ((c.x - b.x) * scale) - (b.x - a.x) * scale * ((c.y - b.y) * scale);
}

/// Twice the area between two boundaries and their common tangent. The first ends where the second
/// begins, or else is joined to it by a straight line.
double areaToTangent(const Mesh& mesh, const PieceSet& pieces, Id arriving, Id leaving,
                     double scale) {
  constexpr int kMostSteps = 24;
  double sum = 0;
  for (int step = 0; step < kMostSteps; ++step) {
    const Point end = mesh.to(arriving);
    const Point start = mesh.from(leaving);
    const Point ahead = end == start ? mesh.to(leaving) : start;
    if (const double behind = notchArea(mesh.from(arriving), end, ahead, scale); behind > 0) {
      sum += behind;
      if (end == start) leaving = pieces.next(leaving);
      arriving = pieces.previous(arriving);
    } else if (const double before = notchArea(end, start, mesh.to(leaving), scale); before > 0) {
      sum += before;
      leaving = pieces.next(leaving);
    } else {
      break;
    }
  }
  return sum;
}

}  // namespace

Id neighbourOf(const Mesh& mesh, const PieceSet& pieces, Id half, bool turnsClockwise) {
  if (pieces.isTaken(twin(half))) return turnsClockwise ? twin(half) : kNone;
  constexpr int kWidestFan = 16;
  Id spoke = mesh.previous(twin(half));
  for (int i = 0; i < kWidestFan && mesh.isFree(spoke) && !pieces.isTaken(spoke); ++i) {
    spoke = turnsClockwise ? mesh.clockwise(spoke) : mesh.counterClockwise(spoke);
  }
  if (!pieces.isTaken(spoke)) return kNone;
  return turnsClockwise ? mesh.previous(spoke) : pieces.previous(spoke);
}

double addedArea(const Mesh& mesh, const PieceSet& pieces, Id half, Id other, double scale) {
  const Id arriving = other == twin(half) ? pieces.previous(other) : other;
  return notchArea(mesh.from(half), mesh.to(half), mesh.to(other), scale) +
         areaToTangent(mesh, pieces, pieces.previous(half), pieces.next(other), scale) +
         areaToTangent(mesh, pieces, arriving, pieces.next(half), scale);
}

}  // namespace convex_cover::detail::decomposing
