#include "support/sorting.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/random_scenes.h"
#include "tiles/tiling.h"

namespace convex_cover::testing {
namespace {

using namespace detail;

TEST(Sorting, ByPointAgreesWithAStableSort) {
  Random random(testSeed());
  ThreadTeam team({2});
  for (int trial = 0; trial < 40; ++trial) {
    const Distortion distortion = Distortion::random(random);
    Vertices points = distortion({gridShape(random, {0, 0}, 60, trial == 0 ? 400000 : 20000)})[0];
    if (trial % 2 == 1) points.push_back({-1e300, 1e-300});
    std::vector<std::uint32_t> found;
    for (const Keyed item : sortedByPoint(points, team)) found.push_back(item.index);
    std::vector<std::uint32_t> expected(points.size());
    std::iota(expected.begin(), expected.end(), 0);
    std::ranges::stable_sort(expected, [&](auto a, auto b) { return points[a] < points[b]; });
    ASSERT_TRUE(found == expected);
  }
}

TEST(Sorting, ByPlaceWalksFromNeighbourToNeighbourDespiteAnOutlier) {
  Vertices points{{1e18, 1e18}};
  for (double x = 0; x < 128; ++x) {
    for (double y = 0; y < 128; ++y) points.push_back({x, y});
  }
  ThreadTeam team({});
  const Buffer<Keyed> order = sortedByPlace(points, team);
  ASSERT_EQ(order.back().index, 0U);
  for (std::size_t i = 1; i + 1 < order.size(); ++i) {
    const Point a = points[order[i - 1].index];
    const Point b = points[order[i].index];
    ASSERT_EQ(std::hypot(a.x - b.x, a.y - b.y), 1);
  }
}

TEST(Tiling, KeepsTogetherWhatDiffersFarBelowTheGap) {
  constexpr int kColumns = 200;
  Shapes shapes;
  for (int power = -200; power < -100; ++power) {
    for (int column = 0; column < kColumns; ++column) {
      shapes.add(Vertices{{std::ldexp(1, column + 2), std::ldexp(1, power)}});
    }
  }
  ThreadTeam team({});
  const Buffer<Keyed> order = spatialOrder(shapes.rings(), {}, team, 1);
  int runs = 1;
  for (std::size_t i = 1; i < order.size(); ++i) {
    runs += order[i].index % kColumns != order[i - 1].index % kColumns ? 1 : 0;
  }
  EXPECT_EQ(runs, kColumns);
}

TEST(Tiling, CutsEvenEqualPlacesToSize) {
  const std::vector<Keyed> order(1000, Keyed{7, 0});
  std::size_t total = 0;
  for (const auto tile : cutIntoTiles(order, 100)) {
    EXPECT_LE(tile.size(), 100U);
    total += tile.size();
  }
  EXPECT_EQ(total, order.size());
}

}  // namespace
}  // namespace convex_cover::testing
