#pragma once

#include "exact/predicates.h"

// Exact predicates on sets that are grown by a disc, which are never constructed. An edge ab moves
// along its unit normal n, which points to its left for side 1 and to its right for side -1.
namespace convex_cover::detail {

/// The sign of a - (b + c).
int compareToSum(double a, double b, double c);

/// The parts of the predicates below that their filters leave open.
namespace unfiltered {
int orientStretched(Point a, Point b, double stretch, Point p);
/// Needs p on that side.
bool isPastOffset(Point a, Point b, int side, double distance, Point p);
int compareToOffset(Point p, Point end, Point a, Point b, int side, double distance);
int compareOffsetColumn(double x, Point a, Point b, int side, double gap, double column, int way);
}  // namespace unfiltered

/// orient(a, b + (stretch, 0), p). Needs a.x <= b.x and stretch >= 0.
inline int orientStretched(Point a, Point b, double stretch, Point p) {
  countSteps();
  const double l = (b.x - a.x + stretch) * (p.y - a.y);
  const double r = (b.y - a.y) * (p.x - a.x);
  // Twice the bound covers the one further rounding, of a sum that cannot cancel.
  if (std::abs(l - r) > 2 * crossErrorBound(l, r)) [[likely]] {
    return l > r ? 1 : -1;
  }
  return stretch == 0 ? exactCross(a, b, a, p) : unfiltered::orientStretched(a, b, stretch, p);
}

/// Whether n · (p - a) > distance. Needs a != b and a finite distance >= 0.
inline bool isPastOffset(Point a, Point b, int side, double distance, Point p) {
  if (side * orient(a, b, p) <= 0) return false;
  if (distance == 0) return true;
  const double l = (b.x - a.x) * (p.y - a.y);
  const double r = (b.y - a.y) * (p.x - a.x);
  // The edge is no longer than |dx| + |dy|. The factor outweighs the roundings on the right.
  const double limit = (std::abs(b.x - a.x) + std::abs(b.y - a.y)) * distance * (1 + 0x1p-48);
  return std::abs(l - r) > limit + 2 * crossErrorBound(l, r) ||
         unfiltered::isPastOffset(a, b, side, distance, p);
}

/// Compares p with end + distance × n in the order of points: negative if p is less.
inline int compareToOffset(Point p, Point end, Point a, Point b, int side, double distance) {
  // Rounding is monotonic, so a difference that exceeds the distance truly does.
  if (std::abs(p.x - end.x) > distance) return p.x > end.x ? 1 : -1;
  if (distance == 0) return static_cast<int>(p.y > end.y) - static_cast<int>(p.y < end.y);
  return unfiltered::compareToOffset(p, end, a, b, side, distance);
}

/// The sign of (x + n.x × gap / 2) - (column + way × gap / 2), where `way` is 1 or -1.
inline int compareOffsetColumn(double x, Point a, Point b, int side, double gap, double column,
                               int way) {
  if (std::abs(x - column) > gap) return x > column ? 1 : -1;
  return gap == 0 ? 0 : unfiltered::compareOffsetColumn(x, a, b, side, gap, column, way);
}

}  // namespace convex_cover::detail
