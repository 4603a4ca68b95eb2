#include "hull/interior_filter.h"

#include <algorithm>

#include "hull/convex_hull.h"
#include "hull/queries.h"
#include "support/avx2.h"

namespace convex_cover::detail {
namespace {

/// A lower estimate of twice the area of the triangle a, b, p: if positive, p is certainly to the
/// left of ab.
double certainHeight(Point a, Point b, Point p) {
  const double l = (b.x - a.x) * (p.y - a.y);
  const double r = (b.y - a.y) * (p.x - a.x);
  return (l - r) - crossErrorBound(l, r);
}

Point* copyFew(const Point* from, std::size_t count, Point* to) {
  for (std::size_t i = 0; i < count; ++i) *to++ = from[i];
  return to;
}

/// Quickhull, for a few levels and on estimates. A point that is certainly to the left of each
/// side of a triangle of vertices is inside the hull; every other point is kept.
/// The points are certainly to the left of ab. Returns the end of those kept, written at `out`,
/// which may trail them in the same array. `spare` has room for as many.
Point* thin(Point a, Point b, Point* points, std::size_t count, Point* spare, Point* out,
            int levels) {
  constexpr std::size_t kWorthThinning = 6;
  if (count < kWorthThinning || levels == 0) return copyFew(points, count, out);
  std::size_t farthest = 0;
  double height = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double candidate = (b.x - a.x) * (points[i].y - a.y) - (b.y - a.y) * (points[i].x - a.x);
    farthest = candidate > height ? i : farthest;
    height = std::max(height, candidate);
  }
  const Point apex = points[farthest];
  points[farthest] = points[--count];

  std::size_t firstCount = 0;
  std::size_t secondCount = 0;
  std::size_t doubtful = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Point p = points[i];
    const double l1 = (apex.x - a.x) * (p.y - a.y);
    const double r1 = (apex.y - a.y) * (p.x - a.x);
    const double l2 = (b.x - apex.x) * (p.y - apex.y);
    const double r2 = (b.y - apex.y) * (p.x - apex.x);
    if (!(std::abs(l1 - r1) > crossErrorBound(l1, r1) &&
          std::abs(l2 - r2) > crossErrorBound(l2, r2))) [[unlikely]] {
      spare[count - ++doubtful] = p;
      continue;
    }
    points[firstCount] = spare[secondCount] = p;
    firstCount += l1 > r1;
    secondCount += (l1 < r1) & (l2 > r2);
  }
  Point* second = points + firstCount;
  Point* rest = copyFew(spare, secondCount, second);
  copyFew(spare + count - doubtful, doubtful, rest);
  out = thin(a, apex, points, firstCount, spare, out, levels - 1);
  out = thin(apex, b, second, secondCount, spare, out, levels - 1);
  out = copyFew(rest, doubtful, out);
  *out++ = apex;
  return out;
}

#ifdef CONVEX_COVER_AVX2
/// Needs a multiple of four points.
CONVEX_COVER_AVX2 Box boxByAvx2(std::span<const Point> points) {
  __m256d low = _mm256_loadu_pd(&points[0].x);
  __m256d high = low;
  for (std::size_t i = 0; i < points.size(); i += 4) {
    const __m256d a = _mm256_loadu_pd(&points[i].x);
    const __m256d b = _mm256_loadu_pd(&points[i + 2].x);
    low = _mm256_min_pd(low, _mm256_min_pd(a, b));
    high = _mm256_max_pd(high, _mm256_max_pd(a, b));
  }
  return {std::min(low[0], low[2]), std::min(low[1], low[3]), std::max(high[0], high[2]),
          std::max(high[1], high[3])};
}
#endif

Box boxOfRun(std::span<const Point> points) {
#ifdef CONVEX_COVER_AVX2
  if (usesAvx2 && points.size() % 4 == 0) return boxByAvx2(points);
#endif
  Box box = Box::of(points[0]);
  for (const Point p : points) box.include(Box::of(p));
  return box;
}

}  // namespace

Buffer<Point> dropInteriorRuns(std::span<const Point> vertices) {
  const std::size_t run = vertices.size() < 4096 ? 16 : 48;
  Buffer<Point> kept;
  for (std::size_t i = 0; i < vertices.size(); i += run) kept.push_back(vertices[i]);
  RingStore store;
  const FlatOutline inner = outlineOf(convexHull(kept, store));

  kept.clear();
  for (const Side side : {kLower, kUpper}) {
    forEachCorner(inner, side, [&](Point corner) { kept.push_back(corner); });
  }
  for (std::size_t i = 0; i < vertices.size(); i += run) {
    const std::span<const Point> points = vertices.subspan(i, std::min(run, vertices.size() - i));
    if (!contains(inner, boxOfRun(points))) kept.insert(kept.end(), points.begin(), points.end());
  }
  return kept;
}

void dropInterior(std::span<const Point> vertices, Buffer<Point>& kept) {
  constexpr int kLevels = 8;
  const std::size_t count = vertices.size();
  Point west = vertices[0];
  Point east = west;
  for (const Point p : vertices) {
    if (p.x < west.x) west = p;
    if (p.x > east.x) east = p;
  }

  kept.clear();
  kept.resize(2 * count);
  Point* points = kept.data();
  Point* spare = points + count;
  std::size_t aboveCount = 0;
  std::size_t belowCount = 0;
  std::size_t doubtful = 0;
  for (const Point p : vertices) {
    if (certainHeight(west, east, p) > 0) {
      points[aboveCount++] = p;
    } else if (certainHeight(east, west, p) > 0) {
      spare[belowCount++] = p;
    } else {
      spare[count - ++doubtful] = p;
    }
  }
  Point* below = points + aboveCount;
  Point* rest = copyFew(spare, belowCount, below);
  copyFew(spare + count - doubtful, doubtful, rest);
  Point* out = thin(west, east, points, aboveCount, spare, points, kLevels);
  out = thin(east, west, below, belowCount, spare, out, kLevels);
  out = copyFew(rest, doubtful, out);
  kept.resize(out - points);
}

}  // namespace convex_cover::detail
