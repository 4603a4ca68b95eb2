#include "tools/crs/long_edges.h"

#include <algorithm>
#include <array>

namespace convex_cover {
namespace {

constexpr double kMetresInDegree = 111'320;

/// A stretch of an edge, moved: its ends and the points at each quarter.
struct MovedStretch {
  MovedStretch(const Edge& edge, double from, double to, const Transform& transform) {
    for (int i = 0; i < 5; ++i) points[i] = edge.at(from + (to - from) * i / 4);
    transform(points);
    const Point along{points[4].x - points[0].x, points[4].y - points[0].y};
    const double length = std::hypot(along.x, along.y);
    left = length > 0 ? Point{-along.y / length, along.x / length} : Point{1, 0};
    for (int i = 0; i < 3; ++i) {
      const Point p = points[i + 1];
      offsets[i] = left.x * (p.x - points[0].x) + left.y * (p.y - points[0].y);
      bend = std::max(bend, std::abs(offsets[i]));
    }
  }

  /// Whether it is nearly a parabola, which lies under tangents that meet at twice its bend.
  bool isEven() const { return std::abs(offsets[0] - offsets[2]) <= 0.1 * std::abs(offsets[1]); }
  Point apex() const {
    return {points[2].x + 1.5 * offsets[1] * left.x, points[2].y + 1.5 * offsets[1] * left.y};
  }

  std::array<Point, 5> points;
  Point left;
  std::array<double, 3> offsets;  ///< To the left of the chord.
  double bend = 0;
};

/// Appends what lies between the ends of the stretch.
void follow(const Edge& edge, double from, double to, const Transform& transform, double unit,
            std::vector<Point>& path) {
  constexpr double kStraight = 0.005;
  constexpr double kSlight = 0.1;
  const MovedStretch stretch(edge, from, to, transform);
  // The caller finds the point that cannot be moved.
  if (!std::ranges::all_of(stretch.points, isFinite)) return path.push_back({HUGE_VAL, HUGE_VAL});
  if (stretch.bend * unit <= kStraight || (to - from) * edge.metres < 1) return;
  if (stretch.bend * unit <= kSlight && stretch.isEven()) return path.push_back(stretch.apex());
  follow(edge, from, (from + to) / 2, transform, unit, path);
  path.push_back(stretch.points[2]);
  follow(edge, (from + to) / 2, to, transform, unit, path);
}

}  // namespace

double metresInUnit(const Crs& crs) {
  return crs.unitSize * (crs.isGeographic ? kMetresInDegree : 1);
}

std::vector<Edge> edgesLongerThan(double metres, const Parts& parts, const Crs& crs) {
  const double unit = metresInUnit(crs);
  const double turn = 360 * kMetresInDegree / unit;
  std::vector<Edge> edges;
  const auto take = [&](std::size_t start, std::size_t end) {
    const Point from = parts.vertices[start];
    Point to = parts.vertices[end];
    if ((std::abs(to.x - from.x) + std::abs(to.y - from.y)) * unit <= metres) return;
    // One that runs the whole width of the map goes round the world.
    const double share = std::abs(to.x - from.x) / turn;
    if (share > 0.5 && (from.y != to.y || share < 0.99997)) {
      if (!crs.isGeographic) return;
      to.x -= turn * std::round((to.x - from.x) / turn);
    }
    edges.push_back({start, from, to, std::hypot(to.x - from.x, to.y - from.y) * unit});
  };
  for (const Part& part : parts.list) {
    std::size_t ring = part.firstVertex;
    for (std::size_t i = ring; i < part.endVertex; ++i) {
      if (part.rings > 1 && i > ring + 2 && parts.vertices[i] == parts.vertices[ring]) {
        ring = i + 1;
      } else if (i + 1 < part.endVertex || part.rings > 0) {
        take(i, i + 1 < part.endVertex ? i + 1 : ring);
      }
    }
  }
  return edges;
}

double bendOf(const Edge& edge, const Transform& transform) {
  const double bend = MovedStretch(edge, 0, 1, transform).bend;
  return std::isfinite(bend) ? bend : 0;
}

void followEdges(const std::vector<Edge>& edges, const Transform& transform, const Crs& crs,
                 Parts& parts) {
  if (edges.empty()) return;
  std::vector<Point> path;
  auto edge = edges.begin();
  for (Part& part : parts.list) {
    const std::size_t first = path.size();
    for (std::size_t i = part.firstVertex; i < part.endVertex; ++i) {
      path.push_back(parts.vertices[i]);
      if (edge != edges.end() && edge->start == i)
        follow(*edge++, 0, 1, transform, crs.unitSize, path);
    }
    part.firstVertex = first;
    part.endVertex = path.size();
  }
  parts.vertices = std::move(path);
}

}  // namespace convex_cover
