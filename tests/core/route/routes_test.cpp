#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "core/route/route_judge.h"
#include "core/route/visibility_graph.h"

namespace convex_cover::testing {
namespace {

Vertices rectangle(double minX, double minY, double maxX, double maxY) {
  return {{minX, minY}, {maxX, minY}, {maxX, maxY}, {minX, maxY}};
}

struct Found {
  std::uint32_t from;
  std::uint32_t to;
  double length;
  Vertices line;

  friend bool operator==(const Found&, const Found&) = default;
};

std::vector<Found> find(const Router& router, const Vertices& from, const Vertices& to,
                        const RouteOptions& options = {}, const Execution& execution = {}) {
  std::vector<Found> found;
  const auto take = [&](const Routes& routes) {
    for (const Routes::Route& route : routes.list) {
      found.push_back({route.from, route.to, route.length, routes.line(route)});
    }
  };
  router.findRoutes(from, to, options, take, execution);
  return found;
}

/// From the first place to the second, once the judge is content.
double lengthIn(const RouteScene& scene) {
  EXPECT_EQ(judgeRoutes(scene), "");
  return find(scene.router(), {scene.places[0]}, {scene.places[1]}).at(0).length;
}

/// Squares of side 1 with streets between them, and places in the streets.
RouteScene town(int side, int places) {
  Random random(1);
  RouteScene scene;
  for (int i = 0; i < side * side; ++i) {
    const Point low{2 * (i % side) + random.real(0, 0.5),
                    2 * std::floor(1.0 * i / side) + random.real(0, 0.5)};
    scene.obstacles.push_back({{rectangle(low.x, low.y, low.x + 1, low.y + 1)}});
  }
  for (int i = 0; i < places; ++i) {
    scene.places.push_back({2 * random.integer(0, side) - 0.25, random.real(0, 2 * side)});
  }
  return scene;
}

TEST(Routes, AgreeWithBruteForce) {
  Random random(testSeed());
  const char* rounds = std::getenv("CONVEX_COVER_ROUNDS");
  for (int i = rounds != nullptr ? std::stoi(rounds) : 300; i > 0; --i) {
    const RouteScene scene = randomRouteScene(random);
    ASSERT_EQ(judgeRoutes(scene), "") << scene.text();
  }
}

TEST(Routes, TheJudgeKnowsPinchesAndWalls) {
  const VisibilityGraph graph(
      {{{rectangle(0, 0, 1, 1)}}, {{rectangle(1, 1, 2, 2)}}, {{{{5, 0}, {5, 1}, {5, 2}}}, false}},
      nullptr);
  EXPECT_TRUE(graph.allows({{0, 2}, {1, 1}, {0, 1}, {0, -1}}));
  EXPECT_TRUE(graph.allows({{4, 1}, {5, 2}, {6, 1}}));
  EXPECT_FALSE(graph.allows({{0, 2}, {2, 0}}));
  EXPECT_FALSE(graph.allows({{-1, 1}, {3, 1}}));
  EXPECT_FALSE(graph.allows({{0, 0}, {1, 1}}));
  EXPECT_FALSE(graph.allows({{4, 1}, {5, 1}, {6, 1}}));
}

TEST(Routes, NeverPassWhereObstaclesTouch) {
  const Figure square{{rectangle(0, 0, 1, 1)}};
  EXPECT_EQ(lengthIn({{square, {{rectangle(1, 1, 2, 2)}}}, {{0, 2}, {2, 0}}}), 4);
  EXPECT_EQ(lengthIn({{square, {{rectangle(1, 0, 2, 1)}}}, {{1, 0}, {1, 1}}}), 3);
  EXPECT_EQ(lengthIn({{square, {{rectangle(1, 1, 2, 2)}}}, {{1, 1}, {2, 1}}}), 1);
}

TEST(Routes, PassAGapOfOneRounding) {
  const double beside = std::nextafter(1.0, 2.0);
  EXPECT_EQ(
      lengthIn({{{{rectangle(0, 0, 1, 1)}}, {{rectangle(beside, 0, 2, 1)}}}, {{1, -1}, {1, 2}}}),
      3);
}

TEST(Routes, GrazeCornersOnBothSidesOfOneLine) {
  RouteScene scene{{}, {{0, 0}, {9, 0}}};
  for (const double x : {1, 3, 5, 7}) {
    const double y = x == 1 || x == 5 ? 9 : -9;
    scene.obstacles.push_back({{{{x, 0}, {x + 0.5, y}, {x - 0.5, y}}}});
  }
  EXPECT_EQ(lengthIn(scene), 9);
}

TEST(Routes, TakeLinesAsWalls) {
  EXPECT_NEAR(lengthIn({{{{{{0, -4}, {0, 0}, {0, 9}}}, false}}, {{-3, 0}, {3, 0}}}), 10, 1e-12);
  const Figure fence{{{{0, 0}, {4, 0}, {0, 4}, {0, 0}}}, false};
  EXPECT_EQ(lengthIn({{fence}, {{1, 1}, {5, 5}}}), HUGE_VAL);
  EXPECT_EQ(lengthIn({{fence}, {{1, 1}, {2, 1}}}), 1);
}

TEST(Routes, StayInsideTheBoundary) {
  const Figure lake{{{{0, 0}, {8, 0}, {8, 8}, {4, 2}, {0, 8}}}};
  EXPECT_EQ(lengthIn({{}, {{1, 6}, {7, 6}}, lake}), 10);
  EXPECT_EQ(lengthIn({{{{rectangle(3, -1, 5, 3)}}}, {{1, 6}, {7, 6}}, lake}), HUGE_VAL);
  EXPECT_EQ(lengthIn({{}, {{1, 6}, {700, 6}}, lake}), HUGE_VAL);
}

TEST(Snapping, PrefersTheSpaceThatHoldsOtherPlaces) {
  using Points = std::vector<std::optional<Point>>;
  const Router router = RouteScene{
      {{{rectangle(0, 0, 30, 10), rectangle(3, 4, 7, 6), rectangle(23, 4, 27, 6)}}},
      {{-5, -5}}}.router();
  const Point door{5, 3};
  const Point street{-5, -5};
  EXPECT_EQ(router.snap(Vertices{door}), (Points{Point{5, 4}}));
  EXPECT_EQ(router.snap(Vertices{door, street}), (Points{Point{5, 0}, street}));
  EXPECT_EQ(router.snap(Vertices{door, street}, 2), (Points{Point{5, 4}, street}));
  EXPECT_EQ(router.snap(Vertices{door, street}, 0.5), (Points{std::nullopt, street}));
  EXPECT_EQ(router.snap(Vertices{door, {6, 5}}), (Points{Point{5, 4}, Point{6, 5}}));
  EXPECT_EQ(router.snap(Vertices{door, {6, 3}}), (Points{Point{5, 4}, Point{6, 4}}));
  EXPECT_EQ(router.snap(Vertices{door, {25, 3}}), (Points{Point{5, 0}, Point{25, 0}}));
  EXPECT_EQ(router.snap(Vertices{door, {6, 3}, street}),
            (Points{Point{5, 0}, Point{6, 0}, street}));
  EXPECT_EQ(router.snap(Vertices{{1, 0.5}, {2, 0.5}, {25, 5}}),
            (Points{Point{1, 0}, Point{2, 0}, Point{25, 5}}));
}

TEST(Routes, ComeByTheFewerPlacesInALongTable) {
  const RouteScene scene = town(4, 260);
  const Router router = scene.router();
  const Vertices two(scene.places.begin(), scene.places.begin() + 2);
  std::vector<Found> back = find(router, two, scene.places);
  for (Found& found : back) {
    std::swap(found.from, found.to);
    std::reverse(found.line.begin(), found.line.end());
  }
  EXPECT_EQ(find(router, scene.places, two), back);
}

TEST(Routes, AreTheSameOnAnyNumberOfThreads) {
  const RouteScene scene = town(20, 60);
  const Router router = scene.router();
  EXPECT_EQ(find(router, scene.places, scene.places, {}, {3}),
            find(router, scene.places, scene.places));
}

TEST(Routes, InATableAreAsLongAsWhenSoughtAlone) {
  const RouteScene scene = town(25, 30);
  const Router router = scene.router();
  for (const Found& found : find(router, scene.places, scene.places)) {
    if ((found.from + found.to) % 4 != 0) continue;
    const Found alone = find(router, {scene.places[found.from]}, {scene.places[found.to]}).at(0);
    EXPECT_NEAR(found.length, alone.length, 1e-12);
  }
}

TEST(Routes, ForOnePairAreThoseRoundAllObstacles) {
  Random random(testSeed());
  RouteScene scene = town(24, 0);
  scene.obstacles.push_back({{{{10, 10}, {20, 14}, {12, 19}}}, false});
  const Geometries obstacles = geometriesOf(scene.obstacles);
  const RouterOptions options{.margin = 0.3, .segments = 1};
  const Router whole(obstacles, options);
  int narrowed = 0;
  for (int i = 0; i < 40; ++i) {
    const Vertices places{{random.real(5, 25), random.real(5, 25)},
                          {random.real(5, 25), random.real(5, 25)}};
    const auto lengthBy = [&](const Router& router) {
      const std::vector<std::optional<Point>> free = router.snap(places);
      return find(router, {free[0].value_or(Point())}, {free[1].value_or(Point())}).at(0).length;
    };
    const Router narrow = Router::forPair(obstacles, options, places[0], places[1]);
    EXPECT_NEAR(lengthBy(narrow), lengthBy(whole), 1e-9);
    try {
      narrow.snap(Vertices{{47, 47}});
    } catch (const std::invalid_argument&) {
      ++narrowed;
    }
  }
  EXPECT_GT(narrowed, 10);
}

TEST(Routes, KeepTheMarginOfTheBoundary) {
  const Geometries lakes = geometriesOf({{{rectangle(0, 0, 9, 4)}}, {{rectangle(5, 0, 9, 9)}}});
  const Router router({}, {.segments = 1, .boundary = &lakes, .boundaryMargin = 1});
  const Vertices line = find(router, {{2, 2}}, {{7, 7}}).at(0).line;
  ASSERT_EQ(line.size(), 3U);
  EXPECT_NEAR(line[1].x, 6, 1e-12);
  EXPECT_NEAR(line[1].y, 3, 1e-12);
  EXPECT_EQ(router.snap(Vertices{{0.5, 2}}, 0.4).at(0), std::nullopt);
}

TEST(Routes, RefuseBadQuestionsAndCanBeCancelled) {
  const RouteScene scene = town(2, 3);
  const Router router = scene.router();
  const Vertices& places = scene.places;
  EXPECT_THROW(find(router, {{1e3, 0}}, places), std::invalid_argument);
  EXPECT_THROW(find(router, {{NAN, 0}}, places), std::invalid_argument);
  EXPECT_THROW(find(router, places, {}, {Pairs::kInTurn}), std::invalid_argument);
  EXPECT_THROW(find(router, places, places, {Pairs::kAll, NAN}), std::invalid_argument);
  EXPECT_THROW(router.snap(places, -1), std::invalid_argument);
  EXPECT_THROW((RouteScene{{}, {{1e301, 0}}}.router()), std::invalid_argument);
  EXPECT_THROW(find(router, places, places, {}, {1, [](double) { return false; }}), Cancelled);
}

}  // namespace
}  // namespace convex_cover::testing
