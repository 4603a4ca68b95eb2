#include "exact/predicates.h"

#include <gtest/gtest.h>

#include "support/oracle.h"
#include "support/random_scenes.h"

namespace convex_cover::testing {
namespace {

using namespace detail;

TEST(Predicates, TellNeighbouringDoublesApartBesideALine) {
  // Plain doubles get much of this patch wrong (Kettner and others, 2008).
  for (int i = 0; i < 64; ++i) {
    for (int j = 0; j < 64; ++j) {
      const Point p{0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53};
      EXPECT_EQ(orient(p, {12, 12}, {24, 24}), (j > i) - (j < i));
    }
  }
}

TEST(Predicates, SurviveUnderflowAndOverflow) {
  EXPECT_EQ(orient({0, 0}, {DBL_TRUE_MIN, 0}, {0, DBL_TRUE_MIN}), 1);
  EXPECT_EQ(orient({-DBL_MAX, -DBL_MAX}, {DBL_MAX, DBL_MAX}, {0, 0}), 0);
  EXPECT_EQ(orient({-DBL_MAX, -DBL_MAX}, {DBL_MAX, DBL_MAX}, {DBL_TRUE_MIN, 0}), -1);
  EXPECT_EQ(orient({-DBL_MAX, -DBL_MAX}, {DBL_MAX, DBL_MAX}, {0, DBL_TRUE_MIN}), 1);
}

TEST(Predicates, AgreeWithWholeNumbersOnNearlyParallelLines) {
  Random random(testSeed());
  for (int trial = 0; trial < 30000; ++trial) {
    const Distortion distortion = Distortion::random(random);
    const Point step = gridShape(random, {0, 0}, 5, 1)[0];
    const auto onLine = [&] {
      const int steps = random.integer(-9, 9);
      const Point p = distortion(Point{steps * step.x, steps * step.y});
      return random.integer(0, 3) > 0 ? p : Point{std::nextafter(p.x, DBL_MAX), p.y};
    };
    const std::array p{onLine(), onLine(), onLine(), onLine()};
    const int expected = oracle::cross(p[0], p[1], p[2], p[3]);
    ASSERT_EQ(cross(p[0], p[1], p[2], p[3]), expected) << ::testing::PrintToString(p);
    ASSERT_EQ(exactCross(p[0], p[1], p[2], p[3]), expected) << ::testing::PrintToString(p);
  }
}

TEST(Predicates, ADistanceThatTiesIsWithin) {
  for (const double scale : {1.0, 0x1p-1070, 0x1p1000}) {
    const Point p{0, 5 * scale};
    const Point end{4 * scale, 3 * scale};
    for (const auto& [from, distance] : {std::pair{Point{0, 0}, 4 * scale}, {end, 0.0}}) {
      EXPECT_EQ(isWithin(p, from, end, distance), distance > 0);
    }
    EXPECT_FALSE(isWithin(p, {0, 0}, end, std::nextafter(4 * scale, 0)));
    EXPECT_TRUE(isWithin(end, {0, 0}, {0, 0}, 5 * scale));
    EXPECT_FALSE(isWithin(end, {0, 0}, {0, 0}, std::nextafter(5 * scale, 0)));
  }
}

TEST(Predicates, CompareHeightsUnderTheShear) {
  const auto at = [](Point column) {
    return compareHeights({0, 0}, {4, 4}, {0, 4}, {4, 0}, column);
  };
  EXPECT_EQ(at({1, 9}), -1);
  EXPECT_EQ(at({3, -9}), 1);
  EXPECT_EQ(at({2, 2}), 0);
  EXPECT_EQ(at({2, 3}), 1);
  EXPECT_EQ(at({2, 1}), -1);
}

}  // namespace
}  // namespace convex_cover::testing
