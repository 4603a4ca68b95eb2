// Wrapping a few points is mostly mispredicted branches. This asks about every triple instead, in
// straight code for each count.
#include "hull/tiny_hull.h"

#include <algorithm>
#include <array>
#include <utility>

#include "exact/predicates.h"
#include "hull/minus_zero.h"

#ifdef __GNUC__
#define CONVEX_COVER_UNROLL _Pragma("GCC unroll 16")
#else
#define CONVEX_COVER_UNROLL
#endif

namespace convex_cover::detail {
namespace {

/// May also refuse numbers so large that their sum overflows.
template <std::size_t N>
bool arePlainNumbers(const Point* vertices) {
  double sum = 0;
  CONVEX_COVER_UNROLL
  for (std::size_t i = 0; i < N; ++i) {
    if (isMinusZero(vertices[i].x) || isMinusZero(vertices[i].y)) return false;
    sum += vertices[i].x + vertices[i].y;
  }
  return std::isfinite(sum);
}

/// Ranks by x, and then puts ties in order.
template <std::size_t N>
std::array<Point, N> sortedCopy(const Point* vertices) {
  std::array<std::size_t, N> rank{};
  CONVEX_COVER_UNROLL
  for (std::size_t i = 0; i < N; ++i) {
    CONVEX_COVER_UNROLL
    for (std::size_t j = i + 1; j < N; ++j) {
      const bool isLater = vertices[i].x > vertices[j].x;
      rank[i] += isLater;
      rank[j] += !isLater;
    }
  }
  std::array<Point, N> sorted;
  CONVEX_COVER_UNROLL
  for (std::size_t i = 0; i < N; ++i) sorted[rank[i]] = vertices[i];
  CONVEX_COVER_UNROLL
  for (std::size_t i = 1; i < N; ++i) {
    if (sorted[i - 1].x < sorted[i].x) continue;
    for (std::size_t j = i; j > 0 && sorted[j] < sorted[j - 1]; --j) {
      std::swap(sorted[j], sorted[j - 1]);
    }
  }
  return sorted;
}

/// A point is a lower corner just when the path from each earlier point through it to each later
/// one turns left, and an upper corner when all those turn right.
template <std::size_t N>
Ring tinyHullOf(const Point* vertices, Point* ring) {
  countSteps(N);
  if (!arePlainNumbers<N>(vertices)) return {};
  const std::array<Point, N> sorted = sortedCopy<N>(vertices);

  std::array<Point, N> offset;
  double height = 0;
  CONVEX_COVER_UNROLL
  for (std::size_t i = 1; i < N; ++i) {
    offset[i] = {sorted[i].x - sorted[0].x, sorted[i].y - sorted[0].y};
    height = std::max(height, std::abs(offset[i].y));
  }
  // A turn is a sum of three crosses of offsets. With u = 2^-53 and A = width × height, each is at
  // most 2A and errs by about 8uA, and the two sums add 10uA. The bound is 64uA, and is infinite if
  // any of them could overflow.
  const double area = offset[N - 1].x * height;
  const double bound = crossErrorBound(16 * area, 0);

  double cross[N][N];
  std::array<bool, N> isLower;
  std::array<bool, N> isUpper;
  double closest = DBL_MAX;
  CONVEX_COVER_UNROLL
  for (std::size_t middle = 1; middle + 1 < N; ++middle) {
    double rightmost = DBL_MAX;
    double leftmost = -DBL_MAX;
    CONVEX_COVER_UNROLL
    for (std::size_t to = middle + 1; to < N; ++to) {
      cross[middle][to] = offset[middle].x * offset[to].y - offset[middle].y * offset[to].x;
      rightmost = std::min(rightmost, cross[middle][to]);
      leftmost = std::max(leftmost, cross[middle][to]);
      CONVEX_COVER_UNROLL
      for (std::size_t from = 1; from < middle; ++from) {
        const double turn = cross[from][middle] - cross[from][to] + cross[middle][to];
        rightmost = std::min(rightmost, turn);
        leftmost = std::max(leftmost, turn);
      }
    }
    isLower[middle] = rightmost > 0;
    isUpper[middle] = leftmost < 0;
    closest = std::min(closest, std::min(std::abs(rightmost), std::abs(leftmost)));
  }
  if (!(closest > bound)) return {};

  std::uint32_t size = 1;
  ring[0] = sorted[0];
  CONVEX_COVER_UNROLL
  for (std::size_t i = 1; i + 1 < N; ++i) {
    ring[size] = sorted[i];
    size += isLower[i];
  }
  const std::uint32_t greatest = size;
  ring[size++] = sorted[N - 1];
  CONVEX_COVER_UNROLL
  for (std::size_t i = N - 2; i > 0; --i) {
    ring[size] = sorted[i];
    size += isUpper[i];
  }
  ring[size] = sorted[0];
  return {ring, size, greatest};
}

constexpr std::size_t kFewestTinyVertices = 3;

template <std::size_t... I>
constexpr auto tinyHullsOf(std::index_sequence<I...> /*counts*/) {
  return std::array{&tinyHullOf<kFewestTinyVertices + I>...};
}

}  // namespace

Ring tinyHull(std::span<const Point> vertices, RingStore& store) {
  static constexpr auto kByCount =
      tinyHullsOf(std::make_index_sequence<kMostTinyVertices - kFewestTinyVertices + 1>());
  const std::size_t count = vertices.size();
  if (count < kFewestTinyVertices || count > kMostTinyVertices) return {};
  return kByCount[count - kFewestTinyVertices](vertices.data(), store.room(count + 1));
}

}  // namespace convex_cover::detail
