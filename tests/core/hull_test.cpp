#include "hull/hull.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "hull/constructions.h"
#include "hull/convex_hull.h"
#include "hull/distance.h"
#include "hull/tiny_hull.h"
#include "support/avx2.h"
#include "support/oracle.h"
#include "support/random_scenes.h"

namespace convex_cover::testing {
namespace {

using namespace detail;

TEST(ConvexHull, AgreesWithGiftWrappingAtEverySize) {
  Random random(testSeed());
  RingStore store;
  for (int trial = 0; trial < 1500; ++trial) {
    Scene scene{gridShape(random, {0, 0}, random.integer(0, 25), trial % 3 == 0 ? 300 : 30)};
    if (trial % 4 == 0) scene = Distortion::random(random)(scene);
    const Ring ring = convexHull(scene[0], store);
    ASSERT_EQ(copyOf(ring.corners()), oracle::hull(scene[0]));
    ASSERT_EQ(ring.points[ring.size], ring.points[0]);
    ASSERT_EQ(ring.points[ring.greatest], *std::max_element(scene[0].begin(), scene[0].end()));
  }
}

TEST(ConvexHull, AgreesWithGiftWrappingOnLongWalksWithAndWithoutAvx2) {
  Random random(testSeed());
  RingStore store;
  for (int trial = 0; trial < 60; ++trial) {
    Vertices walk{{0, 0}};
    for (int i = random.integer(400, 9000); i > 0; --i)
      walk.push_back(gridShape(random, walk.back(), 1, 1)[0]);
    const Ring fastest = convexHull(walk, store);
    const bool hasAvx2 = std::exchange(usesAvx2, false);
    const Ring plain = convexHull(walk, store);
    usesAvx2 = hasAvx2;
    ASSERT_EQ(copyOf(plain.corners()), oracle::hull(walk));
    ASSERT_EQ(copyOf(fastest.corners()), copyOf(plain.corners()));
  }
}

TEST(TinyHull, TakesPointsInGeneralPosition) {
  Random random(testSeed());
  RingStore store;
  for (std::size_t trial = 0; trial < 2000; ++trial) {
    Vertices points(3 + trial % (kMostTinyVertices - 2));
    for (Point& p : points) p = {random.real(-1, 1), random.real(-1, 1)};
    if (trial % 3 == 0) points[1].x = points[0].x;
    const Ring ring = tinyHull(points, store);
    ASSERT_EQ(copyOf(ring.corners()), oracle::hull(points));
    ASSERT_EQ(ring.points[ring.size], ring.points[0]);
    ASSERT_EQ(ring.points[ring.greatest], *std::max_element(points.begin(), points.end()));
  }
}

TEST(TinyHull, IsRightOrDeclinesWherePointsAlmostLineUp) {
  Random random(testSeed());
  RingStore store;
  int taken = 0;
  constexpr int kTrials = 6000;
  for (int trial = 0; trial < kTrials; ++trial) {
    const double slope = random.real(-3, 3);
    const double scatter = std::exp2(random.real(-56, -38));
    const double scale = trial % 2 == 0 ? 1 : std::exp2(random.real(-1040, 1020));
    Vertices points(random.integer(3, kMostTinyVertices));
    for (Point& p : points) {
      const double x = random.real(-1, 1);
      p = {scale * x, scale * (slope * x + random.real(-scatter, scatter))};
    }
    const Ring ring = tinyHull(points, store);
    if (ring.size == 0) continue;
    ++taken;
    ASSERT_EQ(copyOf(ring.corners()), oracle::hull(points));
  }
  EXPECT_GT(taken, kTrials / 20);
}

TEST(TinyHull, DeclinesUnusualNumbersInEveryPlace) {
  RingStore store;
  const Vertices plain{{-5, -4}, {6, -3}, {1, 7}, {0.5, 0.25}};
  ASSERT_EQ(tinyHull(plain, store).size, 3U);
  for (const double unusual : {-0.0, HUGE_VAL, -HUGE_VAL, std::nan("")}) {
    for (std::size_t place = 0; place < 2 * plain.size(); ++place) {
      Vertices points = plain;
      (place % 2 == 0 ? points[place / 2].x : points[place / 2].y) = unusual;
      EXPECT_EQ(tinyHull(points, store).size, 0U) << unusual << " at " << place;
    }
  }
}

TEST(ConvexHull, KeepsEveryCornerOfALongConvexRing) {
  Vertices parabola;
  for (double x = -5000; x <= 5000; ++x) parabola.push_back({x, x * x});
  Vertices shuffled = parabola;
  Random(testSeed()).shuffle(shuffled);
  RingStore store;
  EXPECT_TRUE(copyOf(convexHull(shuffled, store).corners()) == parabola);
}

/// The parameter is the longest flat chain: 0 tests the trees.
class HullOperations : public ::testing::TestWithParam<std::size_t> {
 protected:
  struct Sample {
    Vertices corners;
    Hull hull;
  };

  Sample sample() {
    const Point centre = gridShape(random_, {0, 0}, 8, 1)[0];
    Sample result{
        oracle::hull(gridShape(random_, centre, random_.integer(0, 9), random_.integer(1, 30))),
        {}};
    result.hull.assign(convexHull(std::span(result.corners).first(1), store_), GetParam());
    std::vector<Edge> edges;
    result.hull.merge(outlineOf(convexHull(result.corners, store_)), edges);
    return result;
  }

  Point gridPoint() { return gridShape(random_, {0, 0}, 12, 1)[0]; }

  static constexpr int kTrials = 4000;
  static constexpr double kRounding = 1.0 / (1 << 30);
  Random random_{testSeed()};
  RingStore store_;
};

TEST_P(HullOperations, PointInside) {
  for (int trial = 0; trial < kTrials; ++trial) {
    const Sample a = sample();
    const Point p = gridPoint();
    ASSERT_EQ(a.hull.visit([&](const auto& hull) { return contains(hull, p); }),
              oracle::contains(a.corners, p));
  }
}

TEST_P(HullOperations, IntersectionWithAWitness) {
  for (int trial = 0; trial < kTrials; ++trial) {
    const Sample a = sample();
    const Sample b = sample();
    const std::optional<Point> witness = a.hull.visit([&](const auto& p) {
      return b.hull.visit([&](const auto& q) { return commonPoint(p, q); });
    });
    ASSERT_EQ(witness.has_value(), oracle::areWithin(a.corners, b.corners, 0));
    if (witness) {
      ASSERT_TRUE(oracle::areWithin(a.corners, {*witness}, kRounding));
      ASSERT_TRUE(oracle::areWithin(b.corners, {*witness}, kRounding));
    }
  }
}

TEST_P(HullOperations, Distance) {
  for (int trial = 0; trial < kTrials; ++trial) {
    const Sample a = sample();
    const Sample b = sample();
    const double gap = random_.integer(1, 16) / 2.0;
    ASSERT_EQ(a.hull.visit([&](const auto& p) {
      return b.hull.visit([&](const auto& q) { return areWithin(p, q, gap); });
    }),
              oracle::areWithin(a.corners, b.corners, gap));
  }
}

TEST_P(HullOperations, MergeReportsExactlyTheNewEdges) {
  for (int trial = 0; trial < kTrials; ++trial) {
    Sample a = sample();
    const Sample b = sample();
    const FlatOutline before = outlineOf(a.hull.writeTo(store_));
    std::vector<Edge> reported;
    b.hull.visit([&](const auto& other) { a.hull.merge(other, reported); });
    std::ranges::copy(b.corners, std::back_inserter(a.corners));
    const Ring merged = a.hull.writeTo(store_);
    ASSERT_EQ(copyOf(merged.corners()), oracle::hull(a.corners));
    for (const Side side : {kLower, kUpper}) {
      outlineOf(merged).chain(side).anyEdge([&](Point from, Point to) {
        const auto reports = std::ranges::count_if(reported, [&](const Edge& edge) {
          return edge.from == from && edge.to == to && edge.side == side;
        });
        EXPECT_EQ(reports, hasEdge(before, {from, to, side}) ? 0 : 1);
        return false;
      });
    }
  }
}

INSTANTIATE_TEST_SUITE_P(TreesAndArrays, HullOperations, ::testing::Values(0, 1000));

}  // namespace
}  // namespace convex_cover::testing
