#include <gtest/gtest.h>

#include <algorithm>
#include <cfloat>

#include "core/simplify/shapes.h"
#include "support/families.h"

namespace convex_cover::testing {
namespace {

/// A square of side 10 with its top right corner cut off by 1, and its bottom left by 2.
const Vertices kTwiceCut{{0, 2}, {2, 0}, {10, 0}, {10, 9}, {9, 10}, {0, 10}};

/// A polygon with a point just outside the middle of each edge.
Scene hemmedIn(int corners) {
  Scene scene{regularPolygon(corners)};
  for (int i = 0; i < corners; ++i) {
    const Point a = scene[0][i];
    const Point b = scene[0][(i + 1) % corners];
    scene.push_back({{0.5001 * (a.x + b.x), 0.5001 * (a.y + b.y)}});
  }
  return scene;
}

Vertices cornersRound(const std::vector<PlainCover>& covers, std::uint32_t shape) {
  for (const PlainCover& cover : covers) {
    if (std::ranges::count(cover.members, shape) > 0) return cover.corners;
  }
  return {};
}

TEST(Cap, TakesTheCheapestCorner) {
  EXPECT_EQ(area(simplified({kTwiceCut}, {.maxCorners = 5}).at(0).corners), area(kTwiceCut) + 0.5);
}

TEST(Cap, SteersRoundANeighbour) {
  const auto covers = simplified({kTwiceCut, {{9.6, 9.6}}}, {.maxCorners = 5});
  ASSERT_EQ(covers.size(), 2);
  EXPECT_EQ(covers[0].corners, (Vertices{{0, 0}, {10, 0}, {10, 9}, {9, 10}, {0, 10}}));
}

TEST(Cap, KeepsTheGapFromANeighbour) {
  const Scene scene{kTwiceCut, {{11, 10}}};
  EXPECT_EQ(area(simplified(scene, {.maxCorners = 5, .gap = 0.999}).at(0).corners), 98);
  EXPECT_GT(area(simplified(scene, {.maxCorners = 5, .gap = 1}).at(0).corners), 98);
}

TEST(Cap, SharesRoomThatTwoCoversWant) {
  // Each would fill its cut corner, and the two corners overlap.
  const Scene scene{{{0, 0}, {10, 0}, {10, 8}, {8, 10}, {0, 10}},
                    {{9.5, 11.5}, {11.5, 9.5}, {19, 9.5}, {19, 19}, {9.5, 19}}};
  const auto covers = simplified(scene, {.maxCorners = 4});
  EXPECT_EQ(covers.size(), 2);
  EXPECT_EQ(cornersIn(covers), 8);
}

TEST(Cap, LeavesABlockedCoverWithAsFewCornersAsFit) {
  Scene scene = hemmedIn(8);
  EXPECT_EQ(cornersRound(simplified(scene, {.maxCorners = 4}), 0).size(), 8);
  scene.erase(scene.begin() + 5);
  scene.erase(scene.begin() + 1);
  EXPECT_EQ(cornersRound(simplified(scene, {.maxCorners = 4}), 0).size(), 6);
}

TEST(Cap, TakesALongDetourOnlyToMeetTheCap) {
  // Points guard every edge of an octagon but a long one, which is the dearest to drop.
  const Vertices octagon{{0, 1}, {1, 0}, {19, 0}, {20, 1}, {20, 12}, {12, 20}, {1, 20}, {0, 19}};
  Scene scene{octagon};
  for (const Point p : Vertices{{0.49, 0.49},
                                {10, -0.01},
                                {19.51, 0.49},
                                {20.01, 6},
                                {6, 20.01},
                                {0.49, 19.51},
                                {-0.01, 10}}) {
    scene.push_back({p});
  }
  EXPECT_EQ(cornersRound(simplified(scene, {.maxCorners = 7}), 0).size(), 7);
  EXPECT_EQ(cornersRound(simplified(scene, {.maxCorners = 4}), 0), octagon);
}

TEST(Cap, MergesOnlyWhatIsInTheWay) {
  Scene scene = hemmedIn(8);
  scene.push_back(regularPolygon(9, {5, 0}));
  const auto covers = simplified(scene, {.maxCorners = 7, .ifBlocked = IfBlocked::kMerge});
  EXPECT_EQ(covers.size(), scene.size() - 1);
  EXPECT_EQ(cornersRound(covers, 0).size(), 7);
  EXPECT_EQ(covers.back().members, std::vector<std::uint32_t>{9});
}

TEST(Cap, DoesNotSnowballInATownWhereNeighboursCanGiveWay) {
  const Scene town = familyScene("town", "plain", 2000);
  const std::size_t before = cover(shapesOf(town)).size();
  EXPECT_GT(simplified(town, {3, IfBlocked::kMerge}).size(), before - before / 100);
}

TEST(Budget, ChangesNothingIfItIsMet) {
  const Scene scene{kTwiceCut, {{20, 0}}, {{30, 0}, {31, 5}}};
  EXPECT_EQ(simplified(scene, {.maxTotalCorners = 9}), plain(cover(shapesOf(scene))));
}

TEST(Budget, DropsTheCheapestCornersOfTheLayer) {
  const Vertices large = regularPolygon(6, {100, 0}, 20);
  const auto covers = simplified({kTwiceCut, large}, {.maxTotalCorners = 10});
  EXPECT_EQ(covers.at(0).corners, rectangle(0, 0, 10, 10));
  EXPECT_EQ(covers.at(1).corners.size(), 6);
}

TEST(Budget, MergesWhereThatIsCheaper) {
  const Scene scene{rectangle(0, 0, 10, 10), rectangle(11, 0, 20, 10), rectangle(50, 0, 60, 10)};
  const std::vector<PlainCover> expected{{rectangle(0, 0, 20, 10), {0, 1}}, {scene[2], {2}}};
  EXPECT_EQ(simplified(scene, {.maxTotalCorners = 11}), expected);
}

TEST(Budget, GivesBackCornersThatAMergeLeavesOver) {
  const Scene scene{rectangle(0, 0, 10, 10), rectangle(11, 0, 20, 10),
                    regularPolygon(40, {50, 0}, 5)};
  const auto covers = simplified(scene, {.maxTotalCorners = 12});
  ASSERT_EQ(covers.size(), 2);
  EXPECT_EQ(covers[1].corners.size(), 8);
}

TEST(Budget, CanChargeForPointsAndSegmentsAsPolygons) {
  const Scene scene{{{0, 0}}, {{1, 0}}, {{50, 0}, {50, 9}}};
  EXPECT_EQ(simplified(scene, {.maxTotalCorners = 8}).size(), 3);
  const std::vector<PlainCover> expected{{{{0, 0}, {1, 0}}, {0, 1}}, {scene[2], {2}}};
  EXPECT_EQ(simplified(scene, {.maxTotalCorners = 8, .cornersIfFlat = 4}), expected);
}

TEST(Budget, GathersPointsIntoTheirClusters) {
  Random random(testSeed());
  Scene scene;
  for (int i = 0; i < 90; ++i)
    scene.push_back({{100 * (i % 3) + random.real(0, 1), random.real(0, 1)}});
  const auto covers = simplified(scene, {.maxTotalCorners = 12});
  double total = 0;
  for (const PlainCover& cover : covers) total += area(cover.corners);
  EXPECT_LT(total, 4);
  EXPECT_LE(cornersIn(covers), 12);
}

/// Villages of houses that stand close, with some farms between them.
Scene countryside(Random& random) {
  Scene scene;
  for (int village = 0; village < 8; ++village) {
    const Point centre{random.real(0, 300), random.real(0, 300)};
    const double reach = village == 0 ? 150 : random.real(8, 25);
    for (int i = 0; i < 10; ++i) {
      const Point place{centre.x + random.real(-reach, reach),
                        centre.y + random.real(-reach, reach)};
      scene.push_back(regularPolygon(random.integer(4, 7), place, random.real(0.5, 2)));
    }
  }
  return scene;
}

double areaOf(const std::vector<PlainCover>& covers) {
  double total = 0;
  for (const PlainCover& cover : covers) total += area(cover.corners);
  return total;
}

TEST(Budget, IsUsedInFullAndNeverFarWorseThanASmallerOneOrAGapFirst) {
  Random random(testSeed());
  const Scene scene = countryside(random);
  Scene withGap;
  for (const PlainCover& each : plain(cover(shapesOf(scene), {.gap = 5})))
    withGap.push_back(each.corners);
  double least = HUGE_VAL;
  for (const std::size_t budget : {24, 48, 96, 192}) {
    const auto covers = simplified(scene, {.maxTotalCorners = budget});
    least = std::min(least, areaOf(simplified(withGap, {.maxTotalCorners = budget})));
    EXPECT_LE(areaOf(covers), 1.02 * least) << budget;
    EXPECT_EQ(cornersIn(covers), budget);
    least = std::min(least, areaOf(covers));
  }
}

TEST(Budget, GivesTheSameCoversInFeetAsInMetres) {
  Random random(testSeed());
  const Scene metres = countryside(random);
  const Scene feet = Distortion{1 / 0.3048, {0, 0}}(metres);
  for (const SimplifyOptions& options :
       {SimplifyOptions{.maxTotalCorners = 16}, SimplifyOptions{.maxTotalCorners = 32},
        SimplifyOptions{.maxCovers = 6}}) {
    const auto first = simplified(metres, options);
    const auto second = simplified(feet, options);
    EXPECT_TRUE(
        std::ranges::is_permutation(first, second, {}, &PlainCover::members, &PlainCover::members));
    EXPECT_NEAR(areaOf(second) * 0.3048 * 0.3048 / areaOf(first), 1, 1e-9);
  }
}

TEST(Budget, LeavesAloneAMergeThatSetsOffAnAvalanche) {
  // Two of the packed discs would merge for less area than the squares, but for the rest.
  Scene scene = familyScene("discs", "plain", 16);
  scene.insert(scene.end(), {rectangle(20, 0, 22, 2), rectangle(23, 0, 25, 2)});
  const auto covers = simplified(scene, {.maxCovers = 17});
  ASSERT_EQ(covers.size(), 17);
  EXPECT_EQ(covers.back().corners, rectangle(20, 0, 25, 2));
}

TEST(Covers, AreAsManyAsAllowedAndNoWorseThanTheCheapestMergeEachTime) {
  Random random(testSeed());
  Scene scene;
  for (int i = 0; i < 16; ++i) {
    scene.push_back(
        regularPolygon(5, {10 * (i % 4) + random.real(0, 7), 2.5 * i + random.real(0, 1)}));
  }
  for (std::vector<PlainCover> greedy = plain(cover(shapesOf(scene))); greedy.size() > 1;) {
    std::vector<PlainCover> best;
    for (std::size_t i = 0; i < greedy.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        Scene trial;
        for (const PlainCover& each : greedy) trial.push_back(each.corners);
        trial[j].insert(trial[j].end(), trial[i].begin(), trial[i].end());
        const auto merged = plain(cover(shapesOf(trial)));
        if (best.empty() || areaOf(merged) < areaOf(best)) best = merged;
      }
    }
    greedy = best;
    const auto covers = simplified(scene, {.maxCovers = greedy.size()});
    EXPECT_EQ(covers.size(), greedy.size());
    EXPECT_LE(areaOf(covers), 1.02 * areaOf(greedy)) << greedy.size();
  }
}

TEST(Covers, OfPointsInLineAreTheirClusters) {
  const Scene scene{{{0, 0}}, {{1, 0}}, {{9, 0}}, {{10, 0}}, {{12, 0}}};
  const std::vector<PlainCover> expected{{{{0, 0}, {1, 0}}, {0, 1}},
                                         {{{9, 0}, {12, 0}}, {2, 3, 4}}};
  EXPECT_EQ(simplified(scene, {.maxCovers = 2}), expected);
}

TEST(Covers, OfATurnedGridAreItsRows) {
  Scene scene;
  for (int row = 0; row < 20; ++row) {
    for (int column = 0; column < 20; ++column) {
      scene.push_back(rectangle(3 * column, 3 * row, 3 * column + 2, 3 * row + 2));
      for (Point& p : scene.back()) p = {0.8 * p.x - 0.6 * p.y, 0.6 * p.x + 0.8 * p.y};
    }
  }
  const auto covers = simplified(scene, {.maxCovers = 20});
  EXPECT_EQ(covers.size(), 20);
  EXPECT_NEAR(areaOf(covers), 20 * 2 * 59, 1e-6);
}

TEST(Covers, AndCornersAreBothUsedInFull) {
  Random random(testSeed());
  const auto covers =
      simplified(countryside(random), {.maxCorners = 8, .maxTotalCorners = 70, .maxCovers = 10});
  EXPECT_EQ(covers.size(), 10);
  EXPECT_EQ(cornersIn(covers), 70);
}

TEST(Simplify, TakesNoShapes) {
  EXPECT_EQ(simplify({}, {.maxCorners = 3, .maxTotalCorners = 3}).size(), 0);
}

TEST(Simplify, RefusesBadOptions) {
  EXPECT_THROW(simplify({}, {.maxCorners = 2}), std::invalid_argument);
  EXPECT_THROW(simplify({}, {.maxTotalCorners = 2}), std::invalid_argument);
  EXPECT_THROW(simplify({}, {.maxCovers = 0}), std::invalid_argument);
  EXPECT_THROW(simplify({}, {.gap = -1}), std::invalid_argument);
  EXPECT_THROW(simplify({}, {.maxTotalCorners = 3, .cornersIfFlat = 4}), std::invalid_argument);
}

TEST(Simplify, SaysIfCornersWouldOverflow) {
  const Scene scene{rectangle(-DBL_MAX, -DBL_MAX, DBL_MAX, DBL_MAX)};
  EXPECT_EQ(simplified(scene, {.maxCorners = 3}).at(0).corners, scene[0]);
  EXPECT_THROW(simplified(scene, {3, IfBlocked::kMerge}), LimitOutOfReach);
  EXPECT_THROW(simplified(scene, {.maxTotalCorners = 3}), LimitOutOfReach);
}

TEST(Simplify, ReportsProgressAndStopsWhenAsked) {
  Random random(testSeed());
  const Shapes shapes = shapesOf(crowdedScene(random, 6));
  const SimplifyOptions options{.maxCorners = 5, .maxTotalCorners = 60};
  std::vector<double> shares;
  simplify(shapes, options, {1, [&](double share) {
                               shares.push_back(share);
                               return true;
                             }});
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_EQ(shares.back(), 1);
  for (const double stop : {0.1, 0.3, 0.6}) {
    EXPECT_THROW(simplify(shapes, options, {1, [&](double share) { return share < stop; }}),
                 Cancelled);
  }
}

}  // namespace
}  // namespace convex_cover::testing
