#include <convex_cover/half_planes.h>
#include <gtest/gtest.h>

#include <array>
#include <cfloat>

#include "core/simplify/shapes.h"
#include "exact/dyadic.h"
#include "support/oracle.h"

namespace convex_cover::testing {
namespace {

using Rows = std::vector<std::array<double, 3>>;

Rows rowsOf(const Vertices& corners) {
  Rows rows;
  for (const HalfPlane& plane : halfPlanes(corners)) rows.push_back({plane.a, plane.b, plane.c});
  return rows;
}

TEST(HalfPlanes, AreExactForUprightShapes) {
  EXPECT_EQ(rowsOf(rectangle(1, 2, 3, 5)), (Rows{{0, -1, -2}, {1, 0, 3}, {0, 1, 5}, {-1, 0, -1}}));
  EXPECT_EQ(rowsOf({{1, 2}, {3, 2}}), (Rows{{0, -1, -2}, {1, 0, 3}, {0, 1, 2}, {-1, 0, -1}}));
  EXPECT_EQ(rowsOf({{1, 2}}), (Rows{{0, -1, -2}, {1, 0, 1}, {0, 1, 2}, {-1, 0, -1}}));
}

TEST(HalfPlanes, HoldEveryCornerExactlyAndTouchTheirEdges) {
  using detail::Dyadic;
  Random random(testSeed());
  for (int round = 0; round < 500; ++round) {
    const Distortion distortion = Distortion::random(random);
    const Vertices corners = oracle::hull(distortion({gridShape(random, {0, 0}, 9, 12)})[0]);
    const std::vector<HalfPlane> planes = halfPlanes(corners);
    ASSERT_EQ(planes.size(), corners.size() < 3 ? 4 : corners.size());
    double largest = 0;
    for (const Point p : corners) largest = std::max({largest, std::abs(p.x), std::abs(p.y)});
    for (std::size_t edge = 0; edge < planes.size(); ++edge) {
      const auto [a, b, c] = planes[edge];
      ASSERT_NEAR(std::hypot(a, b), 1, 4 * DBL_EPSILON);
      for (std::size_t i = 0; i < corners.size(); ++i) {
        const auto [x, y] = corners[i];
        ASSERT_GE((Dyadic(c) - Dyadic(a) * Dyadic(x) - Dyadic(b) * Dyadic(y)).sign(), 0);
        if (corners.size() < 3 || (i != edge && i != (edge + 1) % corners.size())) continue;
        ASSERT_NEAR(a * x + b * y, c, 16 * (DBL_EPSILON * largest + DBL_TRUE_MIN));
      }
    }
  }
}

TEST(HalfPlanes, RefuseWhatTheyCannotGive) {
  EXPECT_THROW(halfPlanes({}), std::invalid_argument);
  EXPECT_THROW(rowsOf({{0, 0}, {DBL_MAX, DBL_MAX}}), std::range_error);
}

}  // namespace
}  // namespace convex_cover::testing
