#include "tools/simplify/fence.h"

#include <convex_cover/check.h>
#include <convex_cover/simplify.h>

#include <algorithm>

#include "support/message.h"

namespace convex_cover {
namespace {

constexpr Point kMapCorner{180 * kStepsPerDegree, 90 * kStepsPerDegree};

/// Points along a cover's boundary, in steps.
struct Trace {
  std::vector<Point> points;
  double bend = 0;  ///< The furthest, along an axis, that one lies from between its neighbours.
};

/// An even number of spans, both ends included. Nothing if they are off the map, or torn by it.
std::optional<Trace> traceInSpans(Point from, Point to, int spans, const Transform& toWgs84) {
  Trace trace;
  std::vector<Point>& points = trace.points;
  for (int i = 0; i < spans; ++i) {
    const double share = static_cast<double>(i) / spans;
    points.push_back({from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)});
  }
  points.push_back(to);
  toWgs84(points);
  for (Point& p : points) p = {p.x * kStepsPerDegree, p.y * kStepsPerDegree};
  for (int i = 0; i <= spans; ++i) {
    if (!(std::abs(points[i].x) <= kMapCorner.x && std::abs(points[i].y) <= kMapCorner.y) ||
        (i > 0 && std::abs(points[i].x - points[i - 1].x) > kMapCorner.x)) {
      return std::nullopt;
    }
    if (i == 0 || i == spans) continue;
    trace.bend =
        std::max({trace.bend, std::abs(points[i].x - (points[i - 1].x + points[i + 1].x) / 2),
                  std::abs(points[i].y - (points[i - 1].y + points[i + 1].y) / 2)});
  }
  return trace;
}

/// A smooth edge strays from the trace by about a quarter of its bend.
std::optional<Trace> traceBoundary(std::span<const Point> corners, const Transform& toWgs84) {
  constexpr double kSlightBend = 0.25;
  constexpr int kMostSpans = 4096;
  Trace whole;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Point to = corners[(i + 1) % corners.size()];
    std::optional<Trace> edge = traceInSpans(corners[i], to, 4, toWgs84);
    for (int spans = 16; edge && edge->bend > kSlightBend && spans <= kMostSpans; spans *= 4) {
      edge = traceInSpans(corners[i], to, spans, toWgs84);
    }
    if (!edge) return std::nullopt;
    whole.points.insert(whole.points.end(), edge->points.begin(), edge->points.end());
    whole.bend = std::max(whole.bend, edge->bend);
  }
  return whole;
}

Shapes hullOfPoints(std::span<const Point> points) {
  Shapes hull;
  hull.add(points);
  return hull;
}

/// Exact.
bool hullHolds(std::vector<Point> corners, std::span<const Point> points) {
  const Shapes outer = hullOfPoints(corners);
  corners.insert(corners.end(), points.begin(), points.end());
  const Shapes both = hullOfPoints(corners);
  return outer.corners(0).size() >= 3 && std::ranges::equal(outer.corners(0), both.corners(0));
}

/// Rounding moves a corner by at most half a step along each axis. So a polygon that holds a square
/// of one step round each point holds the point afterwards, and a larger square leaves a margin.
std::optional<std::vector<Point>> polygonRound(const Trace& trace, std::size_t corners) {
  const double reach = 1 + 2 * trace.bend;
  const Shapes hull = hullOfPoints(trace.points);
  std::vector<Point> squares;
  for (const Point p : hull.corners(0)) {
    for (const double x : {p.x - reach, p.x + reach}) {
      squares.insert(squares.end(), {{x, p.y - reach}, {x, p.y + reach}});
    }
  }
  const Covers simplified =
      simplify(hullOfPoints(squares), {.maxCorners = corners, .ifBlocked = IfBlocked::kMerge});
  std::vector<Point> rounded;
  for (const Point p : simplified.corners(0)) {
    rounded.push_back({std::clamp(std::round(p.x), -kMapCorner.x, kMapCorner.x) + 0.0,
                       std::clamp(std::round(p.y), -kMapCorner.y, kMapCorner.y) + 0.0});
  }
  // Only the clamp can have cut into it.
  if (!hullHolds(rounded, hull.corners(0))) return std::nullopt;
  return rounded;
}

}  // namespace

std::string drawFence(const Table& covers, const Transform& toWgs84, std::size_t cornersIfFlat,
                      FenceFormat format, Progress& progress) {
  Shapes fence;
  std::size_t points = 0;
  covers.forEachRow([&](const Row& row) {
    progress.tick(fence.size(), covers.rowCount);
    const std::size_t corners = row.corners.size() < 3 ? cornersIfFlat : row.corners.size();
    const std::optional<Trace> trace = traceBoundary(row.corners, toWgs84);
    const auto polygon = trace ? polygonRound(*trace, corners) : std::nullopt;
    if (!polygon) {
      fail(
          "Cover {} reaches past the antimeridian, a pole or the area of its CRS, where {FENCE} "
          "cannot follow. Remove it, or allow more corners so that it grows less.",
          std::get<std::int64_t>(row.values[0]));
    }
    fence.add(*polygon);
    points += fence.corners(fence.size() - 1).size();
  });
  progress.inform(say("The fence has {} polygon{|s} with {} points.", fence.size(), points));
  if (const std::size_t pairs = findMeetings(fence, progress.execution()).size(); pairs > 0) {
    progress.warn(
        say("At least {} pair{|s} of polygons {meets|meet} in {FENCE}, where each is a little "
            "larger than "
            "its cover. To keep them apart, raise {GAP}.",
            pairs));
  }
  std::vector<FenceZone> zones;
  Point west = fence.size() > 0 ? fence.corners(0)[0] : Point{kStepsPerDegree / 1000, 0};
  for (std::size_t i = 0; i < fence.size(); ++i) {
    zones.push_back({{fence.corners(i).begin(), fence.corners(i).end()}});
    west = std::min(west, fence.corners(i)[0]);
  }
  // A plan must have a home. This one is just west of all the zones, as far as the map goes.
  return fenceFile(zones, {std::max(west.x - kStepsPerDegree / 1000, -kMapCorner.x), west.y},
                   format);
}

}  // namespace convex_cover
