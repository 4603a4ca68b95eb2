#include <convex_cover/check.h>
#include <gtest/gtest.h>

#include "core/decompose/exact_plane.h"
#include "core/decompose/piece_scene.h"

namespace convex_cover::testing {
namespace {

Figure upright(double minX, double minY, double maxX, double maxY) {
  return {{{{minX, minY}, {maxX, minY}, {maxX, maxY}, {minX, maxY}}}};
}

Breaches breachesOf(const std::vector<Figure>& shapes, const std::vector<Figure>& polygons,
                    CoverOptions options = {}, double tolerance = HUGE_VAL) {
  std::vector<double> margins;
  margins.reserve(shapes.size());
  for (const Figure& shape : shapes) margins.push_back(shape.margin);
  options.margins = margins;
  return checkPolygons(geometriesOf(shapes), geometriesOf(polygons), options, tolerance);
}

/// The tiles and the gaps together fill a square round the shape.
bool reachesAGap(const Figure& shape, const std::vector<Figure>& tiles,
                 const std::vector<Figure>& gaps) {
  exact::Grid grid;
  grid.fit(0.5);
  const exact::Outline own = grid(shape.rings, shape.isPolygon);
  bool reaches = false;
  for (const Figure& gap : gaps) {
    const exact::Outline hole = grid(gap.rings, true);
    reaches |= exact::compareDistance(own, hole, grid(shape.margin)) < 0;
    exact::forEachFaceBeside(
        hole.edges[0], {own, hole},
        [&](const auto& /*spot*/, const auto& isIn) { reaches |= isIn[0] && isIn[1]; });
  }
  std::vector<exact::Outline> all;
  all.reserve(tiles.size());
  for (const Figure& tile : tiles) all.push_back(grid(tile.rings, true));
  const auto visit = [&](const exact::Spot& spot, const std::vector<bool>& /*isIn*/) {
    reaches |= std::ranges::none_of(all, [&](auto& tile) { return isWithin(spot, tile, 0); });
  };
  for (const exact::Stretch& edge : own.edges) {
    visit(edge.from, {});
    exact::forEachFaceBeside(edge, all, visit);
  }
  return reaches;
}

TEST(CheckPolygons, FindsJustTheShapesThatReachAGapAmongTiles) {
  Random random(testSeed());
  std::array<int, 2> verdicts{};
  for (int round = 0; round < roundsOf(40); ++round) {
    std::vector<Figure> tiles;
    std::vector<Figure> gaps;
    for (int cell = 0; cell < 25; ++cell) {
      const int row = cell / 5;
      const Point p{2.0 * (cell % 5), 2.0 * row};
      const Vertices square = upright(p.x, p.y, p.x + 2, p.y + 2).rings[0];
      for (const int half : {1, 3}) {
        (random.integer(0, 9) > 0 ? tiles : gaps)
            .push_back({{{square[0], square[half], square[2]}}});
      }
    }
    std::vector<Figure> shapes(12);
    for (Figure& shape : shapes) {
      shape = {{gridShape(random, {5, 5}, random.integer(1, 4), 4)},
               random.integer(0, 1) == 0,
               0.5 * std::max(0, random.integer(-2, 2))};
    }
    const Breaches breaches = breachesOf(shapes, tiles);
    EXPECT_TRUE(breaches.overlaps.empty());
    for (std::uint32_t i = 0; i < shapes.size(); ++i) {
      const bool isFound = std::ranges::count(breaches.uncovered, i, &Fault::index) > 0;
      ASSERT_EQ(isFound, reachesAGap(shapes[i], tiles, gaps))
          << textOf({shapes[i]}) << textOf(gaps);
      ++verdicts[isFound ? 1 : 0];
    }
  }
  EXPECT_GT(std::ranges::min(verdicts), roundsOf(50));
}

TEST(CheckPolygons, PassesThePiecesOfRandomScenes) {
  Random random(testSeed());
  for (int round = 0; round < 200; ++round) {
    const PieceScene scene = randomPieceScene(random);
    const Decomposition result = scene.decompose();
    std::vector<Figure> pieces;
    double largest = 0;
    for (std::size_t i = 0; i < result.pieces.size(); ++i) {
      pieces.push_back({{{result.pieces.corners(i).begin(), result.pieces.corners(i).end()}}});
      for (const Point p : pieces[i].rings[0]) largest = std::max(largest, std::hypot(p.x, p.y));
    }
    if (!(largest > 1e-100 && largest < 1e100)) continue;
    const Breaches breaches =
        breachesOf(scene.shapes, pieces, {.segments = scene.segments}, scene.tolerance);
    ASSERT_EQ(breaches.overlaps.size() + breaches.tooFar.size(), 0) << scene.text();
    // With no margin, pieces leave out what has no area.
    for (const Fault& fault : breaches.uncovered) {
      ASSERT_EQ(scene.shapes[fault.index].margin, 0) << scene.text();
    }
  }
}

TEST(CheckPolygons, MissesNotOneRounding) {
  const Figure inner = upright(1, 1, 3, 3);
  const double less = std::nextafter(4.0, 0.0);
  EXPECT_EQ(breachesOf({inner}, {upright(0, 0, 4, 4)}, {.margin = 1}).uncovered.size(), 0);
  EXPECT_EQ(breachesOf({inner}, {upright(0, 0, 4, less)}, {.margin = 1}).uncovered.size(), 1);
  EXPECT_EQ(breachesOf({upright(3, 0, 5, 1)}, {upright(0, 0, less, 4), upright(4, 0, 8, 4)})
                .uncovered.size(),
            1);
  EXPECT_EQ(breachesOf({}, {upright(0, 0, 4, 4), upright(less, 1, 8, 3)}).overlaps.size(), 1);
  EXPECT_EQ(breachesOf({}, {upright(0, 0, 4, 4), upright(4, 1, 8, 3)}).overlaps.size(), 0);
  const std::vector apart{upright(0, 0, 4, 4), upright(8, 1, 9, 3)};
  EXPECT_EQ(breachesOf({}, apart, {.gap = 4}).tooClose.size(), 1);
  EXPECT_EQ(breachesOf({}, apart, {.gap = less}).tooClose.size(), 0);
}

TEST(CheckPolygons, NamesThePolygonsAtFault) {
  const Figure bowTie{{{{20, 0}, {22, 2}, {22, 0}, {20, 2}}}};
  const Breaches breaches = breachesOf(
      {upright(0, 0, 9, 9), bowTie}, {bowTie, upright(0, 0, 9, 11), upright(2, 2, 3, 3)}, {}, 1.9);
  ASSERT_EQ(breaches.overlaps.size() * breaches.selfCrossing.size() * breaches.tooFar.size(), 1);
  EXPECT_EQ(breaches.overlaps[0].first, 1);
  EXPECT_EQ(breaches.overlaps[0].second, 2);
  EXPECT_EQ(breaches.selfCrossing[0].where, (Point{21, 1}));
  EXPECT_EQ(breaches.tooFar[0].index, 1);
  EXPECT_GT(breaches.tooFar[0].where.y, 10.9);
  EXPECT_TRUE(breachesOf({upright(0, 0, 9, 9)}, {upright(0, 0, 9, 11)}, {}, 2).tooFar.empty());
}

TEST(CheckPolygons, FindsTheMiddleOfACourtyardTooFar) {
  const Figure court{{upright(0, 0, 9, 9).rings[0], upright(1, 1, 7, 7).rings[0]}};
  EXPECT_EQ(breachesOf({court}, {upright(0, 0, 9, 9)}, {}, 3).tooFar.size(), 0);
  EXPECT_EQ(breachesOf({court}, {upright(0, 0, 9, 9)}, {}, 2.999).tooFar.size(), 1);
  EXPECT_EQ(breachesOf({upright(0, 0, 9, 9)}, {court}).uncovered.size(), 1);
}

TEST(CheckPolygons, ASegmentHoldsWhatLiesOnIt) {
  const Figure segment{{{{0, 0}, {4, 2}}}, false};
  const std::vector<Figure> shapes{
      segment, {{{{2, 1}}}, false}, {{{{2, 1}}}, false, 1}, upright(0, 0, 4, 2)};
  const Breaches breaches = breachesOf(shapes, {segment});
  ASSERT_EQ(breaches.uncovered.size(), 2);
  EXPECT_EQ(breaches.uncovered[0].index, 2);
}

}  // namespace
}  // namespace convex_cover::testing
