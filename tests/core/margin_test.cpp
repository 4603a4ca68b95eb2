#include <convex_cover/measures.h>
#include <gtest/gtest.h>

#include <array>
#include <cfloat>
#include <cmath>
#include <numbers>

#include "support/oracle.h"
#include "support/random_scenes.h"

namespace convex_cover::testing {
namespace {

Vertices grown(const Vertices& shape, double margin, int segments) {
  return copyOf(cover(shapesOf({shape}), {.margin = margin, .segments = segments}).corners(0));
}

TEST(Margin, NoEdgeComesCloserThanTheMargin) {
  Random random(testSeed());
  for (int trial = 0; trial < 600; ++trial) {
    const Distortion distortion = Distortion::random(random);
    const Vertices shape = distortion({gridShape(random, {0, 0}, 9, 6)})[0];
    const double margin = std::max(distortion.scale * std::exp2(random.real(-55, 3)), DBL_TRUE_MIN);
    const Vertices corners = grown(shape, margin, trial < 4 ? kMaxSegments : random.integer(1, 8));
    ASSERT_GE(corners.size(), 4U);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Point from = corners[i];
      const Point to = corners[(i + 1) % corners.size()];
      for (const Point p : shape) {
        ASSERT_GT(oracle::cross(from, to, from, p), 0);
        ASSERT_GE(oracle::compareLineDistance(p, from, to, margin), 0);
      }
    }
  }
}

TEST(Margin, EachShapeKeepsItsOwnDistanceFromTheEdgesOfItsCover) {
  Random random(testSeed());
  for (int trial = 0; trial < 200; ++trial) {
    const Distortion distortion = Distortion::random(random);
    const Scene scene = distortion(gridScene(random, 8));
    std::vector<double> margins(scene.size());
    for (double& margin : margins) margin = distortion.scale * std::exp2(random.real(-55, 1));
    const CoverOptions options{.segments = random.integer(1, 6), .margins = margins};
    for (const auto& [corners, members] : plain(cover(shapesOf(scene), options))) {
      for (std::size_t i = 0; corners.size() > 2 && i < corners.size(); ++i) {
        const Point to = corners[(i + 1) % corners.size()];
        for (const std::uint32_t shape : members) {
          for (const Point p : scene[shape]) {
            ASSERT_GE(oracle::cross(corners[i], to, corners[i], p), 0);
            ASSERT_GE(oracle::compareLineDistance(p, corners[i], to, margins[shape]), 0);
          }
        }
      }
      ASSERT_TRUE(corners.size() > 2 || margins[members[0]] == 0);
    }
  }
}

TEST(Margin, AShapesOwnIsAddedAndRoundedUp) {
  const std::array margins{0x1p-80, 0.0};
  const Covers covers =
      cover(shapesOf({{{0, 0}}, {{8, 0}}}), {.margin = 1, .segments = 1, .margins = margins});
  EXPECT_EQ(covers.corners(0)[0].x, -std::nextafter(1.0, 2.0));
  EXPECT_EQ(covers.corners(1)[0].x, 7);
}

TEST(Margin, ABadOneForAShapeIsAnError) {
  for (const std::vector<double>& margins :
       {std::vector{-1.0}, {HUGE_VAL}, {std::nan("")}, {1.0, 1.0}, {DBL_MAX}}) {
    EXPECT_THROW(cover(shapesOf({{{0, 0}}}), {.margin = 1, .margins = margins}),
                 std::invalid_argument);
  }
}

TEST(Margin, APointBecomesTheLeastPolygonRoundItsCircle) {
  for (const int segments : {1, 5, 32}) {
    const Vertices corners = grown({{3, 4}}, 2, segments);
    EXPECT_EQ(corners.size(), 4U * segments);
    EXPECT_NEAR(area(corners), 16 * segments * std::tan(std::numbers::pi / 4 / segments), 1e-6);
  }
}

TEST(Margin, ABoxGrowsByExactlyTheMargin) {
  EXPECT_EQ(grown({{0, 0}, {4, 0}, {4, 2}, {0, 2}}, 1, 1),
            (Vertices{{-1, -1}, {5, -1}, {5, 3}, {-1, 3}}));
}

TEST(Margin, OverflowIsAnError) {
  EXPECT_THROW(grown({{DBL_MAX, 0}}, 1, 5), std::invalid_argument);
  EXPECT_THROW(grown({{0, -DBL_MAX}}, DBL_MAX, 5), std::invalid_argument);
}

}  // namespace
}  // namespace convex_cover::testing
