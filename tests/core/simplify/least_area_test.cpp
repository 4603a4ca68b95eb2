#include <gtest/gtest.h>

#include "core/simplify/shapes.h"
#include "core/simplify/slow_search.h"
#include "support/oracle.h"

namespace convex_cover::testing {
namespace {

double areaAddedTo(const Vertices& convex, std::size_t cap) {
  const Vertices result = simplified({convex}, {.maxCorners = cap}).at(0).corners;
  EXPECT_LE(result.size(), cap);
  return area(result) - area(convex);
}

/// The hull of points in a square, on a circle, or on an arc with a bent chord or a spike.
Vertices fatPolygon(Random& random, int vertices) {
  const int kind = random.integer(0, 3);
  Vertices points;
  for (int i = 0; i < vertices; ++i) {
    const double angle = random.real(0, kind == 1 ? 6.28 : 2.6);
    points.push_back(kind == 0 ? Point{random.real(-1, 1), random.real(-1, 1)}
                               : Point{std::cos(angle), std::sin(angle)});
  }
  if (kind == 2) points.push_back({random.real(-0.3, 0.3), random.real(0, 0.25)});
  if (kind == 3) points.push_back({random.real(-1, 1), random.real(-3, 0)});
  return oracle::hull(points);
}

TEST(LeastArea, IsWithinOnePercentOfASlowSearch) {
  Random random(testSeed());
  double ours = 0;
  double slow = 0;
  for (int round = 0; round < 150; ++round) {
    const Vertices polygon = fatPolygon(random, random.integer(6, round % 10 == 0 ? 90 : 20));
    const std::size_t cap = random.integer(3, round % 3 == 0 ? 16 : 5);
    if (polygon.size() <= cap) continue;
    const double least = slowLeastArea(polygon, cap) - area(polygon);
    const double added = areaAddedTo(polygon, cap);
    ASSERT_LE(added, 1.01 * least + 1e-9) << "cap " << cap << ": " << PlainCover{polygon, {}};
    ours += added;
    slow += least;

    // A shear keeps ratios of areas, so the answer for a sliver is known too.
    Vertices sliver;
    for (const Point p : polygon) sliver.push_back({1000 * p.x + 5e5, 700 * p.x + p.y / 10 + 4e6});
    ASSERT_LE(areaAddedTo(oracle::hull(sliver), cap) / 100, 1.01 * least + 1e-6)
        << "cap " << cap << ": " << PlainCover{polygon, {}};
  }
  EXPECT_GT(slow, 1);
  EXPECT_NEAR(slow / ours, 1, 0.001) << "The judge must be sharp too.";
}

TEST(LeastArea, OfATriangleRoundASquareIsTwiceTheSquare) {
  EXPECT_NEAR(areaAddedTo(rectangle(0, 0, 3, 3), 3), 9, 1e-3);
}

TEST(LeastArea, RoundADiscIsThatOfTheRegularPolygon) {
  const Vertices disc = regularPolygon(20000);
  for (const int cap : {3, 4, 7, 13, 64, 300}) {
    const double regular = cap * std::tan(std::numbers::pi / cap) - area(disc);
    EXPECT_NEAR(areaAddedTo(disc, cap) / regular, 1, 0.01) << cap;

    // With company, however far away, a large hull is coarsened first.
    const auto covers = simplified({disc, {{9, 9}}}, {.maxCorners = static_cast<std::size_t>(cap)});
    EXPECT_NEAR((area(covers.at(0).corners) - area(disc)) / regular, 1, 0.01) << cap;
  }
}

TEST(LeastArea, KeepsTheCornersThatItNeedNotMove) {
  const Vertices chamfered{{0, 0}, {10, 0}, {10, 9}, {9, 10}, {0, 10}};
  EXPECT_EQ(simplified({chamfered}, {.maxCorners = 4}).at(0).corners, rectangle(0, 0, 10, 10));
  EXPECT_EQ(simplified({chamfered}, {.maxCorners = 5}).at(0).corners, chamfered);
}

}  // namespace
}  // namespace convex_cover::testing
