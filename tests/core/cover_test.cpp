#include <convex_cover/measures.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "pipeline/pipeline.h"
#include "support/families.h"

namespace convex_cover::testing {
namespace {

std::vector<PlainCover> coversOf(const Scene& scene, const CoverOptions& options = {}) {
  return plain(cover(shapesOf(scene), options));
}

TEST(Cover, NothingGivesNothing) {
  EXPECT_EQ(cover(Shapes()).size(), 0U);
}

TEST(Cover, APinwheelThatNoLineSplitsIsThreeCovers) {
  EXPECT_EQ(coversOf({{{-6, 0}, {9, 0}, {9, -0.2}, {-6, -0.2}},
                      {{13, -5}, {5.5, 7.5}, {5.7, 7.6}, {13.2, -4.9}},
                      {{8, 13.3}, {0.5, 0.8}, {0.3, 0.9}, {7.8, 13.4}}})
                .size(),
            3U);
}

TEST(Cover, CoversThatTouchMergeAndThoseOneDoubleApartDoNot) {
  const auto count = [](double x) {
    return coversOf({{{0, 0}, {1, 1}, {1, -1}}, {{x, 0}, {2, 1}, {2, -1}}}).size();
  };
  EXPECT_EQ(count(1), 1U);
  EXPECT_EQ(count(std::nextafter(1, 2)), 2U);
}

TEST(Cover, CoversExactlyTheGapApartMerge) {
  const Scene scene{{{0, 0}}, {{3, 4}}};
  EXPECT_EQ(coversOf(scene, {.gap = 5}).size(), 1U);
  EXPECT_EQ(coversOf(scene, {.gap = std::nextafter(5, 0)}).size(), 2U);
}

TEST(Cover, SnowballKeepsEveryCorner) {
  const auto covers = coversOf(familyScene("snowball", "plain", 20000));
  ASSERT_EQ(covers.size(), 1U);
  EXPECT_EQ(covers[0].corners.size(), 20003U);
}

TEST(Cover, TinyValuesOnAnEdgeAreNoCorners) {
  Random random(testSeed());
  for (const double tiny : {1.38777878e-17, 0.0}) {
    Vertices line;
    for (const double y : {-0.1, 0.1}) {
      line.insert(line.end(), {{-0.2, y}, {tiny, y}, {0.2, y}, {-tiny, y}});
    }
    for (int order = 0; order < 200; ++order, random.shuffle(line)) {
      ASSERT_EQ(coversOf({line})[0].corners,
                (Vertices{{-0.2, -0.1}, {0.2, -0.1}, {0.2, 0.1}, {-0.2, 0.1}}));
    }
  }
}

TEST(Cover, IsTheSameBitForBitInAnyOrderOfTheInput) {
  Random random(testSeed());
  for (int trial = 0; trial < 1000; ++trial) {
    Scene scene = gridScene(random, 12);
    Vertices all;
    for (Vertices& shape : scene) {
      for (Point& p : shape) {
        if (p.x == 0 && random.integer(0, 1) == 0) p.x = -0.0;
        if (p.y == 0 && random.integer(0, 1) == 0) p.y = -0.0;
        all.push_back(p);
      }
    }
    const auto first = coversOf(scene);
    random.shuffle(scene);
    for (Vertices& shape : scene) random.shuffle(shape);
    const auto second = coversOf(scene);
    const auto sameBits = [](Point a, Point b) {
      return a == b && std::signbit(a.x) == std::signbit(b.x) &&
             std::signbit(a.y) == std::signbit(b.y);
    };
    ASSERT_EQ(first.size(), second.size());
    for (std::size_t i = 0; i < first.size(); ++i) {
      ASSERT_TRUE(std::ranges::equal(first[i].corners, second[i].corners, sameBits));
      for (const Point corner : first[i].corners) {
        ASSERT_TRUE(std::ranges::any_of(all, [&](Point p) { return sameBits(p, corner); }));
      }
    }
  }
}

TEST(Cover, OutlivesTheShapesAndIgnoresLaterOnes) {
  for (const std::string_view family : {"town", "flood"}) {
    Scene scene = familyScene(family, "plain", 3000);
    scene.push_back({{-9, -9}, {-8, -9}, {-9, -8}});
    Shapes shapes = shapesOf(scene);
    const Covers covers = cover(shapes);
    const auto expected = plain(covers);
    shapes.add(Vertices{{1, 2}, {3, 4}});
    shapes = Shapes();
    shapes = shapesOf(familyScene(family, "mirrored", 3000));
    EXPECT_TRUE(plain(covers) == expected) << family;
  }
}

TEST(Cover, InPlaceIsTheSameHoweverTheShapesLieInMemory) {
  const Scene scene = familyScene("town", "plain", 9000);
  Shapes shared = shapesOf(scene);
  const Covers earlier = cover(shared);
  const auto expected = plain(earlier);
  Shapes scattered;
  scattered.addAll(std::vector<std::span<const Point>>(scene.begin(), scene.end()), {4});
  EXPECT_TRUE(plain(coverInPlace(shapesOf(scene))) == expected);
  EXPECT_TRUE(plain(coverInPlace(std::move(scattered))) == expected);
  EXPECT_TRUE(plain(coverInPlace(std::move(shared))) == expected);
  EXPECT_TRUE(plain(earlier) == expected);
}

TEST(Cover, LeavesTheShapesAsTheyAre) {
  // The large shape is a tile of its own, and then takes in a point that is one of its corners.
  const Shapes shapes = shapesOf({{{-0.0, 1}, {9, 0}, {9, 9}}, {{0, 1}}});
  detail::Tuning tuning;
  tuning.tileSize = 1;
  const Covers covers = detail::runPipeline(shapes, {}, {}, tuning);
  EXPECT_FALSE(std::signbit(covers.corners(0)[0].x));
  EXPECT_TRUE(std::signbit(shapes.corners(0)[0].x));
}

TEST(Cover, RefusesBadOptions) {
  const std::vector<std::uint32_t> twoGroups{0, 1};
  for (const CoverOptions& options : {CoverOptions{.gap = -1},
                                      {.gap = NAN},
                                      {.margin = HUGE_VAL},
                                      {.margin = -1},
                                      {.segments = 0},
                                      {.segments = kMaxSegments + 1},
                                      {.groups = twoGroups}}) {
    EXPECT_THROW(coversOf({{{0, 0}}}, options), std::invalid_argument);
  }
}

TEST(Shapes, ABadShapeAddsNothing) {
  Shapes shapes;
  for (const Vertices& bad : {Vertices{}, {{0, 0}, {NAN, 1}}, {{1, -HUGE_VAL}}}) {
    EXPECT_THROW(shapes.add(bad), std::invalid_argument);
    const Vertices good{{1, 2}};
    EXPECT_THROW(shapes.addAll(std::vector<std::span<const Point>>{good, bad}),
                 std::invalid_argument);
  }
  EXPECT_EQ(shapes.size(), 0U);
}

TEST(Shapes, AppendKeepsTheOrder) {
  Shapes shapes = shapesOf({{{1, 1}}});
  shapes.append(shapesOf({{{2, 2}}, {{3, 3}}}));
  shapes.add(Vertices{{4, 4}});
  ASSERT_EQ(shapes.size(), 4U);
  for (int i = 0; i < 4; ++i) EXPECT_EQ(copyOf(shapes.corners(i)), (Vertices{{i + 1.0, i + 1.0}}));
}

TEST(Measures, HoldFarFromTheOrigin) {
  const Vertices triangle{{1e15, 1e15}, {1e15 + 3, 1e15}, {1e15, 1e15 + 4}};
  EXPECT_EQ(area(triangle), 6);
  EXPECT_EQ(perimeter(triangle), 12);
  EXPECT_EQ(area(Vertices{{0, 0}, {3, 4}}), 0);
  EXPECT_DOUBLE_EQ(perimeter(Vertices{{0, 0}, {3e200, 4e200}}), 1e201);
}

TEST(Measures, ConvexMeansOnceRoundTheHull) {
  EXPECT_TRUE(isConvex(Vertices{{1, 0}, {2, 0}, {2, 0}, {2, 2}, {0, 0}, {1, 0}}));
  EXPECT_TRUE(isConvex(Vertices{{0, 0}, {2, 2}, {2, 0}}));
  EXPECT_FALSE(isConvex(Vertices{{0, 0}, {2, 0}, {2, 2}, {1, std::nextafter(1, 0)}}));
  EXPECT_FALSE(isConvex(Vertices{{0, 0}, {2, 2}, {2, 0}, {0, 2}}));
  EXPECT_FALSE(isConvex(Vertices{{0, 0}, {2, 0}, {1, 0}, {3, 0}, {0, 2}}));
  EXPECT_FALSE(isConvex(Vertices{{0, 0}, {2, 0}, {0, 2}, {0, 0}, {2, 0}, {0, 2}}));
}

}  // namespace
}  // namespace convex_cover::testing
