#include <convex_cover/separators.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/judges.h"
#include "support/oracle.h"
#include "support/runs.h"

namespace convex_cover::testing {
namespace {

/// As many of the candidates as stay disjoint.
template <class Candidate>
Scene packed(int candidates, Candidate candidate) {
  Scene scene;
  while (candidates-- > 0) {
    const Vertices hull = oracle::hull(candidate());
    const auto meets = [&](const Vertices& other) { return oracle::areWithin(hull, other, 0); };
    if (std::ranges::none_of(scene, meets)) scene.push_back(hull);
  }
  return scene;
}

TEST(NearPairs, AmongShapesOfAllSizes) {
  Random random(testSeed());
  for (int trial = 0; trial < roundsOf(500); ++trial) {
    const Scene scene = packed(50, [&] {
      return gridShape(random, gridShape(random, {0, 0}, 25, 1)[0], random.integer(0, 20), 4);
    });
    ASSERT_EQ(judgeNearPairs(scene, random.integer(0, 10) / 2.0, random), "") << "trial " << trial;
  }
}

// Long rows with a bulge, which come close far from their ends and often exactly at the distance.
TEST(NearPairs, AmongRowsThatComeAndGo) {
  Random random(testSeed());
  for (int trial = 0; trial < roundsOf(300); ++trial) {
    const int slope = random.integer(-1, 1);
    const Scene scene = packed(60, [&] {
      const double y = random.integer(-48, 48) / 4.0;
      const int from = random.integer(-200, 150);
      const int to = from + random.integer(0, 150);
      Vertices row{{1.0 * from, y}, {1.0 * to, y + random.integer(-1, 1) / 4.0}};
      row.push_back({1.0 * random.integer(from, to), y + random.integer(-2, 2) / 4.0});
      for (Point& p : row) {
        p.y += slope * p.x;
        if (trial % 2 == 0) std::swap(p.x, p.y);
      }
      return row;
    });
    ASSERT_EQ(judgeNearPairs(scene, random.integer(1, 16) / 4.0, random), "") << "trial " << trial;
  }
}

TEST(NearPairs, ScaledAndShifted) {
  Random random(testSeed());
  for (int trial = 0; trial < roundsOf(300); ++trial) {
    const Distortion distortion = Distortion::random(random);
    const Scene covers = trueCovers(distortion(gridScene(random, 16)));
    ASSERT_EQ(judgeNearPairs(covers, random.integer(1, 4) * distortion.scale, random), "") << trial;
  }
}

TEST(NearPairs, InSmallMembersOfEachFamily) {
  Random random(testSeed());
  for (const Family& family : families()) {
    for (const std::string_view variant : kVariants) {
      const Scene covers = trueCovers(familyScene(family.name, variant, 30));
      EXPECT_EQ(judgeNearPairs(covers, family.reach, random), "") << family.name << ' ' << variant;
    }
  }
}

TEST(Separators, OneBetweenEachTwoRows) {
  EXPECT_EQ(PreparedRun("separators", familyNamed("rows"), familyScene("rows", "plain", 5000))({}),
            4999U);
}

TEST(Separators, PartEachClosePairByTheWidestMargin) {
  Random random(testSeed());
  for (int trial = 0; trial < roundsOf(300); ++trial) {
    const Scene covers = trueCovers(gridScene(random, 16));
    const double reach = random.integer(1, 6);
    const std::vector<Separator> found = separators(shapesOf(covers), reach);
    auto next = found.begin();
    for (std::uint32_t i = 0; i < covers.size(); ++i) {
      for (std::uint32_t j = i + 1; j < covers.size(); ++j) {
        if (!oracle::areWithin(covers[i], covers[j], reach)) continue;
        ASSERT_NE(next, found.end());
        const Separator line = *next++;
        ASSERT_EQ(std::pair(line.first, line.second), std::pair(i, j));
        ASSERT_TRUE(oracle::areWithin(covers[i], covers[j], line.gap + 1e-9));
        const Point run{line.to.x - line.from.x, line.to.y - line.from.y};
        const auto offset = [&](Point p) {
          return (run.x * (p.y - line.from.y) - run.y * (p.x - line.from.x)) /
                 std::hypot(run.x, run.y);
        };
        const double side = offset(covers[i][0]) > 0 ? 1 : -1;
        for (const Point p : covers[i]) ASSERT_GT(side * offset(p), line.gap / 2 - 1e-9);
        for (const Point p : covers[j]) ASSERT_GT(-side * offset(p), line.gap / 2 - 1e-9);
      }
    }
    ASSERT_EQ(next, found.end());
  }
}

TEST(Separators, RunAsFarAsTheCoversFaceEachOther) {
  const auto found = separators(shapesOf({{{0, 0}, {10, 0}}, {{4, 4}, {7, 2}, {30, 4}}}), 2);
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].from, (Point{4, 1}));
  EXPECT_EQ(found[0].to, (Point{10, 1}));
  EXPECT_EQ(found[0].gap, 2);
}

TEST(Separators, RefuseShapesThatMeet) {
  const Shapes shapes = shapesOf({{{0, 0}, {2, 2}}, {{1, 1}}});
  EXPECT_THROW(separators(shapes, 1), std::invalid_argument);
  EXPECT_THROW(detail::separators(shapes, 1, {}, sweepAlone()), std::invalid_argument);
}

}  // namespace
}  // namespace convex_cover::testing
