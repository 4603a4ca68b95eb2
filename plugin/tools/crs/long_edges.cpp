#include "tools/crs/long_edges.h"

#include <algorithm>
#include <array>
#include <utility>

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
  /// The middle of the chord, moved by this many times the bend.
  Point middle(double bends) const {
    const double further = (bends - 1) * offsets[1];
    return {points[2].x + further * left.x, points[2].y + further * left.y};
  }

  std::array<Point, 5> points;
  Point left;
  std::array<double, 3> offsets;  ///< To the left of the chord.
  double bend = 0;
};

struct Step {
  Point point;
  double offset = 0;        ///< Of an apex: positive if it lies to the left of the edge.
  Point equalArea = point;  ///< With this in an apex's place, a ring has its true area.
};

/// The bends, in the units of the result, that need not be halved.
struct Bends {
  double ignored;  ///< Of a whole edge.
  double slight;   ///< Of a stretch that gets an apex, which lies 1.5 times as far from the edge.
};

/// Appends what lies between the ends of the stretch.
void follow(const Edge& edge, double from, double to, const Transform& transform, Bends bends,
            std::vector<Step>& path) {
  const MovedStretch stretch(edge, from, to, transform);
  // The caller finds the point that cannot be moved.
  if (!std::ranges::all_of(stretch.points, isFinite)) return path.push_back({{HUGE_VAL, HUGE_VAL}});
  const double ignored = to - from == 1 ? bends.ignored : bends.slight / 20;
  if (stretch.bend <= ignored || (to - from) * edge.metres < 1) return;
  if (stretch.bend <= bends.slight && stretch.isEven())
    return path.push_back({stretch.middle(2.5), stretch.offsets[1], stretch.middle(4.0 / 3)});
  follow(edge, from, (from + to) / 2, transform, bends, path);
  path.push_back({stretch.points[2]});
  follow(edge, (from + to) / 2, to, transform, bends, path);
}

/// From its lesser end, so that two neighbours get the same points along their border.
void followEitherWay(Edge edge, const Transform& transform, Bends bends, std::vector<Step>& path) {
  const bool isReversed = edge.to < edge.from;
  if (isReversed) std::swap(edge.from, edge.to);
  const std::size_t first = path.size();
  follow(edge, 0, 1, transform, bends, path);
  if (!isReversed) return;
  const std::span<Step> added = std::span(path).subspan(first);
  std::ranges::reverse(added);
  for (Step& step : added) step.offset = -step.offset;
}

/// Where an edge bends into the area, its chords hold the area and an apex would cut into it.
void dropInnerApexes(std::vector<Step>& ring, bool isHole) {
  double area = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    const Point o = ring[0].equalArea;
    const Point a = ring[i - 1].equalArea;
    const Point b = ring[i].equalArea;
    area += (a.x - o.x) * (b.y - o.y) - (a.y - o.y) * (b.x - o.x);
  }
  // A flat ring may take either side: it keeps the apexes of one way, and the chords of the other.
  const double inward = (area < 0) == isHole ? 1 : -1;
  std::erase_if(ring, [&](const Step& step) { return step.offset * inward > 0; });
}

/// Calls handle(first, end, ring) with the range of vertices of each ring, or of the whole curve.
template <class Handle>
void forEachPath(const Parts& parts, const Part& part, Handle handle) {
  if (part.rings == 0) return handle(part.firstVertex, part.endVertex, 0);
  std::size_t first = part.firstVertex;
  for (int ring = 0; ring < part.rings; ++ring) {
    const std::size_t end = part.firstVertex + parts.ringEndsOf(part)[ring];
    handle(std::exchange(first, end), end, ring);
  }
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
    forEachPath(parts, part, [&](std::size_t first, std::size_t end, int /*ring*/) {
      for (std::size_t i = first; i + 1 < end; ++i) take(i, i + 1);
      if (part.rings > 0 && end > first) take(end - 1, first);
    });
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
  std::vector<Point> vertices;
  std::vector<Step> path;
  auto edge = edges.begin();
  for (Part& part : parts.list) {
    const std::size_t start = vertices.size();
    // A line has no inside to hold the edge, so it must itself keep as near as a straight one does.
    const double ignored = kIgnoredBendInMetres / metresInUnit(crs);
    const Bends bends{ignored,
                      part.rings == 0 && parts.withArcBands ? ignored / 1.5 : ignored * 20};
    forEachPath(parts, part, [&](std::size_t first, std::size_t end, int ring) {
      path.clear();
      for (std::size_t i = first; i < end; ++i) {
        path.push_back({parts.vertices[i]});
        if (edge != edges.end() && edge->start == i)
          followEitherWay(*edge++, transform, bends, path);
      }
      if (part.rings > 0 && parts.withArcBands) dropInnerApexes(path, ring > 0);
      for (const Step& step : path) vertices.push_back(step.point);
      if (part.rings > 0) parts.ringEnds[part.firstRing + ring] = vertices.size() - start;
    });
    part.firstVertex = start;
    part.endVertex = vertices.size();
  }
  parts.vertices = std::move(vertices);
}

}  // namespace convex_cover
