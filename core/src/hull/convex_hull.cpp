#include "hull/convex_hull.h"

#include <algorithm>
#include <array>
#include <bit>
#include <stdexcept>

#include "exact/predicates.h"
#include "hull/interior_filter.h"
#include "hull/minus_zero.h"
#include "hull/tiny_hull.h"

namespace convex_cover::detail {
namespace {

constexpr std::size_t kFewVertices = 24;
constexpr std::size_t kManyVertices = 400;

void requireFinite(std::span<const Point> vertices) {
  // Adding one to an exponent of all ones carries into the sign. This form vectorises.
  constexpr std::uint64_t kExponent = std::uint64_t{0x7FF} << 52;
  const auto carry = [](double value) {
    return (std::bit_cast<std::uint64_t>(value) & kExponent) + (std::uint64_t{1} << 52);
  };
  std::uint64_t carries = 0;
  for (const Point& p : vertices) carries |= carry(p.x) | carry(p.y);
  if (carries >> 63 != 0) throw std::invalid_argument("a coordinate is not finite");
}

/// Sorts by counting lesser x, which has no branch to mispredict; ties are then put in order.
void sortFew(std::span<const Point> vertices, Point* sorted) {
  const std::size_t count = vertices.size();
  std::array<std::uint8_t, kFewVertices> taken{};
  bool ties = false;
  for (const Point p : vertices) {
    std::size_t rank = 0;
    for (const Point q : vertices) rank += q.x < p.x;
    ties |= taken[rank] != 0;
    sorted[rank + taken[rank]++] = p;
  }
  if (!ties) return;
  for (std::size_t i = 1; i < count; ++i) {
    for (std::size_t j = i; j > 0 && sorted[j] < sorted[j - 1]; --j) {
      std::swap(sorted[j], sorted[j - 1]);
    }
  }
}

/// Andrew's monotone chain. `sorted` is overwritten; `above` is scratch of the same length.
Ring wrapSorted(Point* sorted, std::size_t count, Point* above, Point* ring) {
  const Point least = sorted[0];
  const Point greatest = sorted[count - 1];
  ring[0] = ring[1] = least;
  if (least == greatest) return {ring, 1, 0};

  Point* below = sorted;
  std::size_t belowCount = 0;
  std::size_t aboveCount = 0;
  for (std::size_t i = 1; i + 1 < count; ++i) {
    const Point p = sorted[i];
    const int side = orient(least, greatest, p);
    below[belowCount] = above[aboveCount] = p;
    belowCount += side < 0;
    aboveCount += side > 0;
  }

  std::uint32_t top = 0;
  std::uint32_t floor = 0;
  const auto push = [&](Point p) {
    while (top > floor && orient(ring[top - 1], ring[top], p) <= 0) --top;
    ring[++top] = p;
  };
  for (std::size_t i = 0; i < belowCount; ++i) push(below[i]);
  push(greatest);
  floor = top;
  for (std::size_t i = aboveCount; i > 0; --i) push(above[i - 1]);
  push(least);
  return {ring, top, floor};
}

Ring wrap(std::span<const Point> vertices, RingStore& store) {
  std::array<Point, 2 * kFewVertices> few;
  const auto wrapFew = [&](std::span<const Point> points) {
    sortFew(points, few.data());
    return wrapSorted(few.data(), points.size(), few.data() + kFewVertices,
                      store.room(points.size() + 1));
  };
  if (vertices.size() <= kFewVertices) return wrapFew(vertices);

  Buffer<Point> outerRuns;
  if (vertices.size() >= kManyVertices) {
    outerRuns = dropInteriorRuns(vertices);
    vertices = outerRuns;
  }

  thread_local Buffer<Point> scratch;
  // Freed on leaving if it has grown large, since a thread may outlive the computation.
  Buffer<Point> points = std::move(scratch);
  dropInterior(vertices, points);
  const std::size_t count = points.size();
  Ring ring{};
  if (count <= kFewVertices) {
    ring = wrapFew(points);
  } else {
    std::sort(points.begin(), points.end());
    points.resize(2 * count);
    ring = wrapSorted(points.data(), count, points.data() + count, store.room(count + 1));
  }
  if (points.capacity() <= 65536) scratch = std::move(points);
  return ring;
}

}  // namespace

Ring convexHull(std::span<const Point> vertices, RingStore& store) {
  if (vertices.empty()) throw std::invalid_argument("a shape has no vertex");
  const bool closed = vertices.size() > 1 && vertices.front() == vertices.back();
  const std::span<const Point> open = vertices.first(vertices.size() - (closed ? 1 : 0));
  Ring ring = tinyHull(open, store);
  if (ring.size == 0) {
    requireFinite(vertices);
    ring = wrap(open, store);
    ifMinusZero(ring, [&](auto suspects) { preferPlusZero(store.room(0), suspects, vertices); });
  }
  store.keep(ring);
  return ring;
}

Ring convexHullOfRing(std::span<const Point> vertices, RingStore& store) {
  const std::uint32_t count = vertices.size();
  Point* points = store.room(count + 1);
  std::copy(vertices.begin(), vertices.end(), points);
  points[count] = points[0];
  std::uint32_t greatest = 0;
  while (greatest < count && points[greatest] < points[greatest + 1]) ++greatest;
  bool convex = count >= 3 && orient(points[count - 1], points[0], points[1]) > 0;
  for (std::uint32_t i = 1; convex && i < count; ++i) {
    convex = (i < greatest || points[i + 1] < points[i]) &&
             orient(points[i - 1], points[i], points[i + 1]) > 0;
  }
  if (!convex) return convexHull(vertices, store);
  const Ring ring{points, count, greatest};
  store.keep(ring);
  return ring;
}

}  // namespace convex_cover::detail
