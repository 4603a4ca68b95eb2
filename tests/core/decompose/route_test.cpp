// A path planner of its own, to show what the pieces are for.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/decompose/piece_scene.h"
#include "support/oracle.h"

namespace convex_cover::testing {
namespace {

/// The obstacles, each a little larger, so that no route slips between two that touch.
Scene widened(const Covers& obstacles) {
  Scene scene;
  for (const PlainCover& obstacle : plain(obstacles)) {
    Vertices points;
    for (const Point p : obstacle.corners) {
      for (const Point way : {Point{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
        points.push_back({p.x + way.x / 64, p.y + way.y / 64});
      }
    }
    scene.push_back(oracle::hull(points));
  }
  return scene;
}

int sideOf(Point a, Point b, Point p) {
  return oracle::cross(a, b, a, p);
}

/// A segment misses the inside of a convex polygon just if an edge of either one separates them.
bool entersInside(Point a, Point b, const Vertices& polygon) {
  int lefts = 0;
  int rights = 0;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Point from = polygon[i];
    const Point to = polygon[(i + 1) % polygon.size()];
    if (sideOf(from, to, a) <= 0 && sideOf(from, to, b) <= 0) return false;
    lefts += sideOf(a, b, from) > 0 ? 1 : 0;
    rights += sideOf(a, b, from) < 0 ? 1 : 0;
  }
  return lefts > 0 && rights > 0;
}

/// The length of the shortest route, by Dijkstra's search of the visibility graph.
std::optional<double> routeLength(const Covers& obstacles, Point start, Point goal) {
  const Scene polygons = widened(obstacles);
  std::vector<std::pair<double, Point>> open{{0, start}, {HUGE_VAL, goal}};
  for (const Vertices& polygon : polygons) {
    for (const Point corner : polygon) open.emplace_back(HUGE_VAL, corner);
  }
  for (;;) {
    const auto nearest = std::min_element(open.begin(), open.end());
    const double length = nearest->first;
    const Point at = nearest->second;
    if (std::isinf(length)) return std::nullopt;
    if (at == goal) return length;
    open.erase(nearest);
    for (auto& node : open) {
      const double further = length + std::hypot(node.second.x - at.x, node.second.y - at.y);
      const auto blocks = [&](const Vertices& each) { return entersInside(at, node.second, each); };
      if (further < node.first && std::ranges::none_of(polygons, blocks)) node.first = further;
    }
  }
}

/// A street 10 wide, which bends, between a block that wraps round and one inside it.
PieceScene blocksRoundAStreet(double margin, double tolerance) {
  const Vertices outer{{0, 0}, {60, 0}, {60, 60}, {45, 60}, {45, 15}, {15, 15}, {15, 60}, {0, 60}};
  const Vertices inner{{25, 25}, {35, 25}, {35, 70}, {25, 70}};
  PieceScene scene{{{{outer}, true, margin}, {{inner}, true, margin}}, tolerance};
  scene.segments = 2;
  return scene;
}

constexpr Point kOpenGround{20, 90};
constexpr Point kDoor{30, 20};

TEST(Route, PassesBetweenThePiecesWhereTheCoversLeaveNone) {
  const Decomposition result = blocksRoundAStreet(2, 2.9).decompose();
  EXPECT_EQ(routeLength(result.covers, kOpenGround, kDoor), std::nullopt);
  const std::optional<double> length = routeLength(result.pieces, kOpenGround, kDoor);
  // The middle of the street is 5 from the walls, and following it takes 70 + 10.
  EXPECT_LT(length.value_or(HUGE_VAL), 80);
  EXPECT_GT(length.value_or(0), std::hypot(10, 70));
}

TEST(Route, IsClosedByAMarginThatLeavesNoRoom) {
  EXPECT_EQ(routeLength(blocksRoundAStreet(5, 0).decompose().pieces, kOpenGround, kDoor),
            std::nullopt);
}

TEST(Route, FollowsARoadThatIsKeptClear) {
  PieceScene scene = blocksRoundAStreet(2, HUGE_VAL);
  EXPECT_EQ(routeLength(scene.decompose().pieces, kOpenGround, kDoor), std::nullopt);
  scene.keepClear = {{{{kOpenGround, {20, 20}, kDoor}}, false}};
  EXPECT_LT(routeLength(scene.decompose().pieces, kOpenGround, kDoor).value_or(HUGE_VAL), 80);
}

}  // namespace
}  // namespace convex_cover::testing
