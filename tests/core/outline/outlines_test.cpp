#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/outline/outline_judge.h"

namespace convex_cover::testing {
namespace {

using Limit = OutlineConflict::Limit;

Figure block(double x, double y, double width, double height) {
  return {{{{x, y}, {x + width, y}, {x + width, y + height}, {x, y + height}}}};
}

/// A bay 10 wide and 20 deep.
Figure harbour() {
  return {{{{0, 0}, {30, 0}, {30, 30}, {20, 30}, {20, 10}, {10, 10}, {10, 30}, {0, 30}}}};
}

Fence judged(const OutlineScene& scene) {
  Fence result = scene.answer();
  EXPECT_EQ(judgeOutlines(scene, result), "") << scene.text();
  return result;
}

OutlineConflict conflictOf(const OutlineScene& scene) {
  try {
    scene.answer();
  } catch (const OutlineConflict& conflict) {
    return conflict;
  }
  throw std::logic_error("no conflict in " + scene.text());
}

OutlineScene coast(std::size_t vertices, std::size_t budget) {
  Random random(1);
  return {archipelago(vertices, random), {.maxTotalCorners = budget}};
}

TEST(Outlines, KeepEveryGuaranteeOnRandomScenes) {
  Random random(testSeed());
  for (int round = 0; round < roundsOf(150); ++round) {
    OutlineScene scene = randomOutlineScene(random);
    const std::string breach = judgeOutlineScene(scene, random);
    ASSERT_EQ(breach, "") << scene.text();
  }
}

TEST(OutlineJudge, FindsEachBrokenGuarantee) {
  const auto verdict = [](const OutlineScene& asked, std::vector<Vertices> rings) {
    Fence result;
    for (Vertices& ring : rings) {
      const auto end = static_cast<std::uint32_t>(ring.size());
      result.exclusions.polygons.push_back({std::move(ring), {end}, {0}});
    }
    return judgeOutlines(asked, result);
  };
  const Vertices box = block(0, 0, 30, 30).rings[0];
  EXPECT_EQ(verdict({{harbour()}}, {box}), "");
  EXPECT_EQ(verdict({{harbour()}, {.maxTotalCorners = 3}}, {box}), "the budget is exceeded");
  EXPECT_EQ(verdict({{harbour()}, {.tolerance = 4.9}}, {box}), "an outline leaves the tolerance");
  EXPECT_EQ(verdict({{harbour()}, {}, {}, {4, 4}}, {box}), "a corner is off the grid");
  EXPECT_EQ(verdict({{harbour()}, {}, {block(14, 20, 2, 2)}}, {box}),
            "space to keep clear is taken");
  EXPECT_EQ(verdict({{harbour()}}, {block(0, 0, 30, std::nextafter(30.0, 0.0)).rings[0]}),
            "part of a shape is left out");
  EXPECT_EQ(verdict({{{harbour().rings, true, 1e-9}}}, {box}), "part of a margin is left out");
  EXPECT_EQ(verdict({{harbour()}}, {box, block(30, 30, 1, 1).rings[0]}),
            "two rings are within the gap");
  EXPECT_EQ(verdict({{harbour()}}, {{{0, 0}, {30, 0}, {300, 15}, {30, 30}, {0, 30}}}),
            "a new corner is too sharp");
  const Vertices bridged{{0, 0},  {50, 0}, {50, 9}, {41, 9}, {41, 5},
                         {25, 1}, {9, 5},  {9, 9},  {0, 9}};
  EXPECT_EQ(verdict({{block(0, 0, 9, 9), block(41, 0, 9, 9)}}, {bridged}), "the members are wrong");
  EXPECT_EQ(verdict({{{{block(0, 0, 9, 9).rings[0], block(41, 0, 9, 9).rings[0]}}}}, {bridged}),
            "a bridge is too thin");
}

TEST(Outlines, FindTheLeastAreaOfPlainCases) {
  const auto areaOf = [](std::vector<Figure> shapes, std::size_t budget) {
    return totalArea(judged({std::move(shapes), {.maxTotalCorners = budget}}).exclusions);
  };
  EXPECT_EQ(areaOf({harbour()}, 8), 700);
  EXPECT_EQ(areaOf({harbour()}, 7), 800);
  EXPECT_EQ(areaOf({harbour()}, 4), 900);
  EXPECT_NEAR(areaOf({harbour()}, 3), 1800, 1);
  EXPECT_EQ(areaOf({block(0, 0, 10, 10), block(11, 0, 10, 10), block(90, 0, 10, 10)}, 8), 310);
}

TEST(Outlines, TakeTheFewestCornersForATolerance) {
  EXPECT_EQ(totalCorners(judged({{harbour()}, {.tolerance = 0}}).exclusions), 8U);
  EXPECT_EQ(totalCorners(judged({{harbour()}, {.tolerance = 5.2}}).exclusions), 4U);
}

TEST(Outlines, NameTheLimitsThatConflict) {
  const OutlineConflict conflict =
      conflictOf({{harbour()}, {.maxTotalCorners = 4, .tolerance = 1}});
  EXPECT_EQ(conflict.limit, Limit::kTotalCorners);
  EXPECT_EQ(conflict.against, std::vector{Limit::kTolerance});
  EXPECT_EQ(conflict.value, 8);
  const Figure court{{block(0, 0, 30, 30).rings[0], block(5, 5, 20, 20).rings[0]}};
  EXPECT_EQ(conflictOf({{court}, {.tolerance = 1}}).limit, Limit::kNoHoles);
  judged({{court}, {.tolerance = conflictOf({{court}, {.tolerance = 1}}).value}});
  EXPECT_EQ(conflictOf({.shapes = {court}, .isFence = true, .home = Point{15, 15}}).limit,
            Limit::kHome);
}

TEST(Outlines, GiveAToleranceThatSuitsAGridWiderThanTheShapes) {
  OutlineScene scene{{{{{{7, 7}}}, false}}, {.tolerance = 0.01}, {}, {1, 1}};
  scene.limits.tolerance = conflictOf(scene).value;
  judged(scene);
}

/// Bends edges, and rounds far more coarsely than the plane of the shapes does near its origin.
Point onMap(Point p) {
  return {2e11 + 1e4 * p.x + 1e-3 * p.y * p.y, 6e10 + 1e4 * p.y + 2e-3 * p.x * p.x};
}

bool holds(const Outlines& outlines, Point p) {
  return std::ranges::any_of(outlines.polygons, [&](const Outline& outline) {
    bool isInside = false;
    Point a = outline.corners.back();
    for (const Point b : outline.corners) {
      if ((a.y > p.y) != (b.y > p.y) && p.x - a.x < (p.y - a.y) / (b.y - a.y) * (b.x - a.x)) {
        isInside = !isInside;
      }
      a = b;
    }
    return isInside;
  });
}

/// A point, a line, or a polygon with next to no width.
Figure thinFigure(Random& random, double reach) {
  const Point a{random.real(-reach, reach), random.real(-reach, reach)};
  const Point b{random.real(-reach, reach), random.real(-reach, reach)};
  const int kind = random.integer(0, 2);
  if (kind == 2) return {{{a, b, {a.x + (b.x - a.x) / 3, a.y + (b.y - a.y) / 3}}}};
  return {{kind == 0 ? Vertices{a} : Vertices{a, b}}, false};
}

TEST(Outlines, HoldShapesThatAreThinnerThanTheBendAndTheRoundingOfTheMap) {
  Random random(testSeed());
  for (int round = 0; round < roundsOf(150); ++round) {
    const double reach = std::pow(10, random.real(-2, 3));
    std::vector<Figure> shapes(random.integer(1, 4));
    for (Figure& shape : shapes) shape = thinFigure(random, reach);
    OutlineOptions options{.gap = random.integer(0, 1) * reach, .grid = OutlineGrid()};
    options.grid->slack = 1e-5;
    options.grid->project = [](std::span<Point> points) {
      for (Point& p : points) p = onMap(p);
    };
    const Outlines outlines = outline(geometriesOf(shapes), options);
    for (const Figure& shape : shapes) {
      const Point a = shape.rings[0][0];
      const Point b = shape.rings[0][shape.rings[0].size() > 1 ? 1 : 0];
      for (int i = 0; i <= 50; ++i) {
        const Point p{a.x + (b.x - a.x) * i / 50, a.y + (b.y - a.y) * i / 50};
        ASSERT_TRUE(holds(outlines, onMap(p))) << textOf(shapes) << " with gap " << options.gap;
      }
    }
  }
}

TEST(Outlines, HoldAPolygonThatIsJustTheOrigin) {
  const Figure origin{{{{0, 0}}}};
  EXPECT_EQ(judged({{origin, block(5, 0, 5, 5)}, {}, {}, {1, 1}}).exclusions.polygons.size(), 2U);
}

TEST(Outlines, NeverTakeMuchMoreAreaForALargerBudget) {
  double least = HUGE_VAL;
  for (std::size_t budget = 3; budget < 300; budget += 1 + budget / 4) {
    const double area = totalArea(coast(400, budget).answer().exclusions);
    EXPECT_LE(area, 1.01 * least) << budget;
    least = std::min(least, area);
  }
}

TEST(Outlines, AreTheSameInAnotherUnit) {
  constexpr double kFoot = 0.3048;
  OutlineScene scene = coast(1000, 60);
  const double area = totalArea(scene.answer().exclusions);
  for (Figure& island : scene.shapes) island.rings = Distortion{1 / kFoot, {}}(island.rings);
  EXPECT_NEAR(totalArea(scene.answer().exclusions) * kFoot * kFoot / area, 1, 1e-6);
}

TEST(Outlines, AreTheSameOnAnyNumberOfThreads) {
  const OutlineScene scene = coast(20'000, 19'000);
  EXPECT_TRUE(std::ranges::equal(scene.answer({1}).exclusions.polygons,
                                 scene.answer({4}).exclusions.polygons, {}, &Outline::corners,
                                 &Outline::corners));
}

TEST(Outlines, ReportProgressAndStopInEveryPhase) {
  const OutlineScene scene = coast(1500, 100);
  for (const double stop : {0.0, 0.35, 0.6, 0.97}) {
    double latest = 0;
    const auto progress = [&](double share) {
      EXPECT_GE(share, latest);
      return (latest = share) < stop;
    };
    EXPECT_THROW(scene.answer({1, progress}), Cancelled);
  }
}

TEST(Fences, NotchTheBoundaryAndLeaveTheRoadOpen) {
  OutlineScene scene{
      .shapes = {block(-5, 40, 10, 10), block(40, 20, 10, 28), block(40, 52, 10, 28)},
      .limits = {.maxTotalCorners = 16},
      .keepClear = {{{{{20, 50}, {80, 50}}}, false}},
      .isFence = true,
      .boundary = {block(0, 0, 100, 100)}};
  const Fence result = judged(scene);
  EXPECT_EQ(result.inclusion.value().corners.size(), 8U);
  EXPECT_EQ(result.inclusion.value().members, std::vector<std::uint32_t>{0});
  EXPECT_EQ(totalArea(result.exclusions), 560);
  scene.limits.maxTotalCorners = 12;
  judged(scene);
}

}  // namespace
}  // namespace convex_cover::testing
