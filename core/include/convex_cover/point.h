#pragma once

namespace convex_cover {

struct Point {
  double x;
  double y;

  friend bool operator==(Point a, Point b) { return a.x == b.x && a.y == b.y; }

  /// By x, then y. The order acts as a tiny shear, under which no segment is vertical.
  friend bool operator<(Point a, Point b) { return a.x < b.x || (a.x == b.x && a.y < b.y); }
};

}  // namespace convex_cover
