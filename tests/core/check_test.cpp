#include <convex_cover/check.h>
#include <convex_cover/separators.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/oracle.h"
#include "support/random_scenes.h"

namespace convex_cover::testing {
namespace {

Scene trueCovers(const Scene& scene) {
  Scene covers;
  for (const PlainCover& each : oracle::cover(scene)) covers.push_back(each.corners);
  return covers;
}

std::vector<std::uint32_t> indicesOf(const std::vector<Fault>& faults) {
  std::vector<std::uint32_t> indices(faults.size());
  std::ranges::transform(faults, indices.begin(), &Fault::index);
  return indices;
}

std::vector<std::uint32_t> uncontained(const Scene& inner, const Scene& outer) {
  std::vector<std::uint32_t> indices;
  for (std::uint32_t i = 0; i < inner.size(); ++i) {
    const auto holds = [&](const Vertices& holder) {
      return std::ranges::all_of(inner[i], [&](Point p) { return oracle::contains(holder, p); });
    };
    if (std::ranges::none_of(outer, holds)) indices.push_back(i);
  }
  return indices;
}

TEST(Check, FindsAFaultExactlyWhenTheCoversAreNotTheTrueOnes) {
  Random random(testSeed());
  for (int trial = 0; trial < 2000; ++trial) {
    const Scene scene = gridScene(random, 16);
    const Scene truth = trueCovers(scene);
    Scene claimed = truth;
    Vertices& victim = claimed[random.integer(0, claimed.size() - 1)];
    const Vertices extra = gridShape(random, victim[0], 2, 2);
    if (trial % 4 == 0) victim.push_back(extra[0]);
    if (trial % 4 == 1) victim.back() = extra[0];
    if (trial % 4 == 2) claimed.push_back(extra);
    for (Vertices& each : claimed) each = oracle::hull(each);

    const Faults faults = checkCovers(shapesOf(scene), shapesOf(claimed));
    ASSERT_EQ(indicesOf(faults.uncovered), uncontained(scene, claimed));
    ASSERT_EQ(indicesOf(faults.tooLarge), uncontained(claimed, truth));
    ASSERT_EQ(faults.meetings.empty() && faults.uncovered.empty() && faults.tooLarge.empty(),
              claimed == truth);
  }
}

TEST(Check, NamesEveryShapeThatMeetsAnother) {
  Random random(testSeed());
  for (int trial = 0; trial < 500; ++trial) {
    Scene scene = gridScene(random, 16);
    for (Vertices& shape : scene) shape = oracle::hull(shape);
    std::vector<bool> named(scene.size());
    for (const Meeting& meeting : findMeetings(shapesOf(scene))) {
      ASSERT_TRUE(oracle::areWithin(scene[meeting.first], scene[meeting.second], 0));
      named[meeting.first] = named[meeting.second] = true;
    }
    for (std::size_t i = 0; i < scene.size(); ++i) {
      const auto meets = [&](const Vertices& other) {
        return oracle::areWithin(scene[i], other, 0);
      };
      ASSERT_EQ(named[i], std::ranges::count_if(scene, meets) > 1);
    }
  }
}

TEST(Separators, PartEachClosePairByTheWidestMargin) {
  Random random(testSeed());
  for (int trial = 0; trial < 300; ++trial) {
    const Scene covers = trueCovers(gridScene(random, 16));
    const double reach = random.integer(1, 6);
    const std::vector<Separator> found = separators(shapesOf(covers), reach);
    auto next = found.begin();
    for (std::uint32_t i = 0; i < covers.size(); ++i) {
      for (std::uint32_t j = i + 1; j < covers.size(); ++j) {
        if (!oracle::areWithin(covers[i], covers[j], reach)) continue;
        ASSERT_NE(next, found.end());
        const Separator line = *next++;
        ASSERT_EQ(std::pair(line.first, line.second), std::pair(i, j));
        ASSERT_TRUE(oracle::areWithin(covers[i], covers[j], line.gap + 1e-9));
        const Point run{line.to.x - line.from.x, line.to.y - line.from.y};
        const auto offset = [&](Point p) {
          return (run.x * (p.y - line.from.y) - run.y * (p.x - line.from.x)) /
                 std::hypot(run.x, run.y);
        };
        const double side = offset(covers[i][0]) > 0 ? 1 : -1;
        for (const Point p : covers[i]) ASSERT_GT(side * offset(p), line.gap / 2 - 1e-9);
        for (const Point p : covers[j]) ASSERT_GT(-side * offset(p), line.gap / 2 - 1e-9);
      }
    }
    ASSERT_EQ(next, found.end());
  }
}

TEST(Separators, RunAsFarAsTheCoversFaceEachOther) {
  const auto found = separators(shapesOf({{{0, 0}, {10, 0}}, {{4, 4}, {7, 2}, {30, 4}}}), 2);
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].from, (Point{4, 1}));
  EXPECT_EQ(found[0].to, (Point{10, 1}));
  EXPECT_EQ(found[0].gap, 2);
}

TEST(Separators, RefuseShapesThatMeet) {
  EXPECT_THROW(separators(shapesOf({{{0, 0}, {2, 2}}, {{1, 1}}}), 1), std::invalid_argument);
}

}  // namespace
}  // namespace convex_cover::testing
