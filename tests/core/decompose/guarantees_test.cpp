#include <convex_cover/measures.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/decompose/piece_families.h"
#include "core/decompose/piece_judge.h"

namespace convex_cover::testing {
namespace {

/// A bay 10 wide and 20 deep.
Figure bay() {
  return {{{{0, 0}, {30, 0}, {30, 30}, {20, 30}, {20, 10}, {10, 10}, {10, 30}, {0, 30}}}};
}

std::size_t judgedCount(const PieceScene& scene) {
  Random random(1);
  EXPECT_EQ(judgeDecompose(scene, random), "") << scene.text();
  return scene.decompose().pieces.size();
}

PieceScene familyOf(std::string_view name, std::size_t size) {
  Random random(1);
  return std::ranges::find(pieceFamilies(), name, &PieceFamily::name)->make(size, random);
}

TEST(Pieces, KeepEveryGuaranteeOnRandomScenes) {
  Random random(testSeed());
  for (int round = 0; round < roundsOf(400); ++round) {
    const PieceScene scene = randomPieceScene(random);
    ASSERT_EQ(judgeDecompose(scene, random), "") << scene.text();
  }
}

TEST(Pieces, KeepEveryGuaranteeOnTheHardFamilies) {
  for (const PieceFamily& family : pieceFamilies()) {
    SCOPED_TRACE(family.name);
    judgedCount(familyOf(family.name, family.name == "port" ? 16 : 40));
  }
}

TEST(PieceJudge, FindsEachBrokenGuarantee) {
  const auto verdict = [](const PieceScene& asked, const PieceScene& answered) {
    return judgePieces(asked, answered.decompose());
  };
  const PieceScene exact{{bay()}, 0};
  const PieceScene loose{{bay()}, 6};
  EXPECT_EQ(verdict(exact, loose), "a piece takes space that must stay free");
  EXPECT_EQ(verdict({{bay()}, 4.9}, loose), "an edge leaves the tolerance");
  EXPECT_EQ(verdict(loose, exact), "a cover that meets the limits was cut");
  EXPECT_EQ(verdict({{bay()}, 6, {}, 3}, loose), "too few or many corners");
  EXPECT_EQ(verdict({{bay()}, 6, {{{{{15, 30}}}, false}}}, loose),
            "a piece touches what must stay clear");

  const Figure court{{{{0, 0}, {9, 0}, {9, 9}, {0, 9}}, {{1, 1}, {5, 1}, {1, 4}}}};
  EXPECT_EQ(verdict({{court}, 0.9}, {{court}, 2}), "a piece leaves the tolerance");

  PieceScene larger = exact;
  larger.shapes[0].rings[0][5].y = std::nextafter(10.0, 11.0);
  EXPECT_EQ(verdict(larger, exact), "part of a shape is in no piece");
  PieceScene grown = exact;
  grown.shapes[0].margin = 1;
  larger = grown;
  larger.shapes[0].margin = std::nextafter(1.0, 2.0);
  EXPECT_EQ(verdict(larger, grown), "part of a margin is in no piece");
}

TEST(Pieces, WallsThatAreSharedLeaveNoTrace) {
  PieceScene scene;
  for (const double x : {0, 1, 2}) {
    for (const double y : {0.0, 0.5}) {
      scene.shapes.push_back({{{{x, y}, {x + 1, y}, {x + 1, y + 0.5}, {x, y + 0.5}}}});
    }
  }
  EXPECT_EQ(judgedCount(scene), 1U);
  scene.shapes.push_back({{{{1, 1}, {2, 1}, {2, 2}, {1, 2}}}});
  EXPECT_EQ(judgedCount(scene), 2U);
}

TEST(Pieces, ACoverIsWholeFromJustOverItsDepth) {
  EXPECT_EQ(judgedCount({{bay()}, 5 - 1e-9}), 3U);
  EXPECT_EQ(judgedCount({{bay()}, 5 + 1e-7}), 1U);
}

TEST(Pieces, AStreetOfAnyLengthIsProvedAtOnce) {
  for (const double length : {1e3, 1e7, 1e11}) {
    PieceScene scene{{bay()}, 6};
    for (Point& p : scene.shapes[0].rings[0]) {
      const double y = p.y == 30 ? length : p.y;
      p = {0.8 * p.x - 0.6 * y, 0.6 * p.x + 0.8 * y};
    }
    int polls = 0;
    EXPECT_EQ(scene.decompose({1, [&](double /*share*/) { return ++polls < 100; }}).pieces.size(),
              1U);
  }
}

TEST(Pieces, AStreetJustAsWideAsTheToleranceAllowsEndsAtOnce) {
  for (const int steps : {30, 300, 3000}) {
    Vertices street;
    for (int i = -steps; i <= steps + 1; ++i) {
      const double angle = 1.0 * (i > 0 ? i - 1 : -i) / steps;
      const double radius = i > 0 ? 103 : 97;
      street.push_back({radius * std::cos(angle), radius * std::sin(angle)});
    }
    const PieceScene scene{{{{{{-200, -200}, {200, -200}, {200, 200}, {-200, 200}}, street}}}, 3};
    int polls = 0;
    EXPECT_NO_THROW(scene.decompose({1, [&](double /*share*/) { return ++polls < 50 + steps; }}));
  }
}

TEST(Pieces, ATipWithNoAreaTakesNoPort) {
  const Figure square{{{{0, 0}, {10, 0}, {10, 10}, {0, 10}}}};
  const Figure flat{{{{5, 5}, {20, 5}, {5, 5}}}};
  const PieceScene scene{{square, flat}, HUGE_VAL, {{{{{20, 5}}}, false}}};
  EXPECT_EQ(judgedCount(scene), 1U);
  EXPECT_EQ(area(scene.decompose().pieces.corners(0)), 100);
}

TEST(Pieces, EachShapePaysForItsOwnMargin) {
  // The polygon of the large margin reaches 41 past it, and the bay is still filled.
  PieceScene scene{{bay(), {{{{-100, 15}}}, false, 101}}, 6};
  scene.segments = 1;
  EXPECT_EQ(judgedCount(scene), 2U);
}

TEST(Pieces, TakeCornersOutsideTheirCoverToMeetTheCap) {
  Vertices disc;
  for (int i = 0; i < 60; ++i)
    disc.push_back({1000 * std::cos(i / 9.55), 1000 * std::sin(i / 9.55)});
  EXPECT_EQ(judgedCount({{{{disc}}}, 100, {}, 8}), 1U);
  EXPECT_LE(judgedCount({{{{disc}}}, 50, {}, 8}), 3U);
  // A neighbour all but touches it.
  const Figure wall{{{{1000.5, -2000}, {1100, -2000}, {1100, 2000}, {1000.5, 2000}}}};
  EXPECT_LE(judgedCount({{{{disc}}, wall}, 100, {}, 8}), 4U);
}

TEST(Pieces, ATieWithOneWallLeavesAnotherToBeFound) {
  const Figure flat{{{{3, 3}, {3, -1}}}};  // Its tip is 2 from the corner at 1, -1.
  const Figure first{{{{6, 2}, {6, 4}, {4, 3}, {2, 4}, {3, 2}, {1, -1}, {4, 1}}}};
  const Figure second{{{{3, 1}, {2, 3}, {0, 3}, {-2, 3}, {-1, 1}, {-3, -2}, {0, -2}}}};
  EXPECT_EQ(judgedCount({{flat, first, second}, 2}), 1U);
}

TEST(Pieces, APortOnTheShoreBlocksNothingButOneOffItDoes) {
  const auto withPort = [](Point port) {
    return PieceScene{{bay()}, HUGE_VAL, {{{{port}}, false}}};
  };
  EXPECT_EQ(judgedCount(withPort({15, 10})), 1U);
  EXPECT_EQ(judgedCount(withPort({15, std::nextafter(10.0, 11.0)})), 3U);
  EXPECT_EQ(judgedCount(withPort({15, 30})), 3U);
  EXPECT_EQ(judgedCount(withPort({15, std::nextafter(30.0, 31.0)})), 1U);
}

TEST(Pieces, ACrossingThatDoublesHoldIsNotRounded) {
  const Decomposition result = PieceScene{{{{{{0, 0}, {4, 4}, {4, 0}, {0, 4}}}}}}.decompose();
  ASSERT_EQ(result.pieces.size(), 2U);
  EXPECT_EQ(copyOf(result.pieces.corners(0)), (Vertices{{0, 0}, {2, 2}, {0, 4}}));
  EXPECT_EQ(copyOf(result.pieces.corners(1)), (Vertices{{2, 2}, {4, 0}, {4, 4}}));
}

TEST(Pieces, AMarginThatIsRoundedIntoAnotherCoverOverlapsNothing) {
  const auto at = [](double x, double y) { return Point{0x1.8p52 + x, 0x1.8p52 + y}; };
  PieceScene scene{
      {{{{at(21, 10), at(27, 0), at(0, 12), at(17, 19)}}, false, 3}, {{{at(30, 5)}}, false, 0.5}}};
  scene.segments = 3;
  EXPECT_EQ(scene.decompose().covers.size(), 2U);
  judgedCount(scene);
}

TEST(Pieces, CuttingAgainKeepsTheGuarantees) {
  Random random(testSeed());
  for (const double tolerance : {0.4, 0.7, 1.1}) {
    PieceScene scene = crowdedPieceScene(random, tolerance);
    scene.tileVertices = tolerance < 1 ? 60 : 0;
    ASSERT_EQ(judgeDecompose(scene, random), "") << scene.text();
  }
}

TEST(Pieces, MarginsWithFewerSegmentsKeepTheGuarantees) {
  Random random(testSeed());
  for (const std::size_t tileVertices : {0, 100}) {
    PieceScene scene = crowdedPieceScene(random, 0.8);
    scene.shapes.resize(9);
    for (Figure& shape : scene.shapes) shape.margin = 0.125;
    scene.segments = 2;
    scene.tileVertices = tileVertices;
    ASSERT_EQ(judgeDecompose(scene, random), "") << scene.text();
  }
}

TEST(Pieces, AFewPortsInATownCostFewPieces) {
  EXPECT_LT(familyOf("port", 2000).decompose().pieces.size(), 40U);
}

TEST(Pieces, ThreadsChangeNothing) {
  for (const char* family : {"town", "flood"}) {
    PieceScene scene = familyOf(family, 2000);
    scene.tileVertices = 2000;
    EXPECT_EQ(plain(scene.decompose({3}).pieces), plain(scene.decompose({1}).pieces)) << family;
  }
}

TEST(Pieces, OneLargePolygonReportsProgressAndCanBeCancelled) {
  const PieceScene scene = familyOf("coast", 10'000);
  std::vector<double> shares;
  scene.decompose({1, [&](double share) {
                     shares.push_back(share);
                     return true;
                   }});
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_EQ(shares.back(), 1);
  for (const double from : {0.1, 0.3, 0.5}) {
    const auto isInStretch = [&](double share) { return from < share && share < from + 0.2; };
    EXPECT_THROW(scene.decompose({1, [&](double share) { return !isInStretch(share); }}),
                 Cancelled);
  }
}

TEST(Pieces, CrossingsThatCannotFitInMemoryAreRefused) {
  Random random(testSeed());
  PieceScene scene;
  for (int i = 0; i < 20'000; ++i) {
    Vertices line{{random.real(0, 1e5), 0}, {random.real(0, 1e5), 1e5}};
    for (Point& p : line) p = i % 2 == 0 ? p : Point{p.y, p.x};
    scene.shapes.push_back({{line}, false, 0.1});
  }
  scene.tolerance = 1;
  try {
    scene.decompose();
    ADD_FAILURE();
  } catch (const TooManyCrossings& error) {
    EXPECT_GT(error.estimate, 1e8);
    EXPECT_LT(error.estimate, 2e9);
  }
}

TEST(Pieces, BadInputIsRefused) {
  Geometries shapes;
  EXPECT_THROW(shapes.addLine({}), std::invalid_argument);
  EXPECT_THROW(shapes.addLine(Vertices{{0, NAN}}), std::invalid_argument);
  EXPECT_THROW(shapes.addPolygon(bay().rings[0], std::vector{9U}), std::invalid_argument);
  EXPECT_THROW(decompose(shapes, {.tolerance = NAN}), std::invalid_argument);
  EXPECT_THROW(decompose(shapes, {.margin = -1}), std::invalid_argument);
  EXPECT_THROW(decompose(shapes, {.maxCorners = 2}), std::invalid_argument);
  EXPECT_EQ(decompose(shapes, {}).pieces.size(), 0U);
}

}  // namespace
}  // namespace convex_cover::testing
