#include <convex_cover/measures.h>
#include <gtest/gtest.h>

#include <cfloat>

#include "hull/constructions.h"
#include "support/scene.h"

namespace convex_cover::testing {
namespace {

using detail::crossingPoint;
using detail::nearestPoint;

TEST(WideNumbers, KeepAnAreaWhoseTermsCancel) {
  constexpr double kFar = 0x1p40;
  EXPECT_EQ(area(Vertices{{0, 0}, {kFar, kFar - 1}, {kFar + 1, kFar}}), 0.5);
}

TEST(WideNumbers, KeepAnAreaWhoseTermsOverflowOrUnderflow) {
  EXPECT_EQ(area(Vertices{{-0x1p1023, 0}, {0x1p1023, 0}, {0, 0x1p-1070}}), 0x1p-47);
  EXPECT_EQ(area(Vertices{{0, 0}, {0x1p512, 0}, {0, 0x1p512}}), 0x1p1023);
  EXPECT_EQ(area(Vertices{{0, 0}, {0x1p-530, 0}, {0, 0x3p-530}}), 0x3p-1061);
  EXPECT_EQ(area(Vertices{{0, 0}, {DBL_MAX, 0}, {0, DBL_MAX}}), HUGE_VAL);
}

TEST(WideNumbers, PlaceNewPointsAtEveryScale) {
  for (const double unit : {0x1p-1074, 0x1p-600, 0x1p-239, 1.0, 0x1p236, 0x1p600, 0x1p1020}) {
    const auto at = [&](double x, double y) { return Point{x * unit, y * unit}; };
    EXPECT_EQ(crossingPoint(at(-9, -9), at(12, 12), at(-8, 14), at(14, -8)), at(3, 3)) << unit;
    EXPECT_EQ(crossingPoint(at(12, 12), at(-9, -9), at(-8, 14), at(14, -8)), at(3, 3)) << unit;
    EXPECT_EQ(nearestPoint(at(-8, 14), at(-9, -9), at(12, 12)), at(3, 3)) << unit;
    EXPECT_EQ(nearestPoint(at(14, 11), at(-9, -9), at(12, 12)), at(12, 12)) << unit;
  }
}

TEST(WideNumbers, PlaceAPointNearTheOriginOnALongSegment) {
  EXPECT_NEAR(nearestPoint({0.125, 1}, {-1e17, 0}, {3e17, 0}).x, 0.125, 1e-14);
  EXPECT_EQ(nearestPoint({0.1, 1}, {-DBL_MAX, 0}, {DBL_MAX, 0}), (Point{0.1, 0}));
}

}  // namespace
}  // namespace convex_cover::testing
