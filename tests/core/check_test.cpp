#include <convex_cover/check.h>
#include <gtest/gtest.h>

#include "support/judges.h"
#include "support/oracle.h"
#include "support/runs.h"

namespace convex_cover::testing {
namespace {

TEST(Check, FindsAFaultExactlyWhenTheCoversAreNotTheTrueOnes) {
  Random random(testSeed());
  for (int trial = 0; trial < roundsOf(1200); ++trial) {
    const Scene scene = gridScene(random, 16);
    std::vector<std::uint32_t> groups(trial % 3 == 0 ? scene.size() : 0);
    for (std::uint32_t& group : groups) group = random.integer(0, 1) * 3'000'000'000U;
    std::vector<double> margins(trial % 11 == 0 ? scene.size() : 0);
    for (double& margin : margins) margin = random.integer(0, 3) * 0.25;
    const CoverOptions options{.gap = std::max(0, random.integer(-2, 2)) * 1.0,
                               .margin = trial % 7 == 0 ? 0.5 : 0,
                               .segments = 1,
                               .groups = groups,
                               .shape = trial % 5 == 0 ? CoverShape::kBox : CoverShape::kHull,
                               .margins = margins};
    Scene claimed;
    std::vector<std::uint32_t> claimedGroups;
    for (const PlainCover& cover : expectedCovers(scene, options)) {
      claimed.push_back(cover.corners);
      if (!groups.empty()) claimedGroups.push_back(groups[cover.members[0]]);
    }
    Vertices& victim = claimed[random.integer(0, claimed.size() - 1)];
    const Vertices extra = gridShape(random, victim[0], 2, 2);
    if (trial % 4 == 0) victim.push_back(extra[0]);
    if (trial % 4 == 1) victim.back() = extra[0];
    if (trial % 4 == 2) claimed.push_back(extra);
    if (!groups.empty()) claimedGroups.resize(claimed.size(), 3'000'000'000U);
    ASSERT_EQ(judgeCheck(scene, claimed, options, claimedGroups, random), "") << "trial " << trial;
  }
}

TEST(Check, NamesEveryFaultAmongCoversThatPileUp) {
  Random random(testSeed());
  for (int trial = 0; trial < roundsOf(600); ++trial) {
    const Scene scene = gridScene(random, 24);
    Scene claimed = gridScene(random, 24);
    claimed.insert(claimed.end(), scene.begin(), scene.begin() + random.integer(0, scene.size()));
    random.shuffle(claimed);
    const double gap = std::max(0, random.integer(-2, 2));
    ASSERT_EQ(judgeCheck(scene, claimed, {.gap = gap}, {}, random), "") << "trial " << trial;
  }
}

TEST(Check, PlacesEachPairAndCountsWhatBelongsInThinCovers) {
  const Scene claimed{{{0, 0}, {4, 4}}, {{0, 4}, {4, 0}}, {{20, 0}}, {{21, 0}}};
  Scene scene = claimed;
  scene.insert(scene.end(), {{{50, 0}}, {{60, 0}}, {{61, 0}}});
  const Faults faults = checkCovers(shapesOf(scene), shapesOf(claimed), {.gap = 1}, {});
  ASSERT_EQ(faults.meetings.size(), 1U);
  EXPECT_EQ(faults.meetings[0].where, (Point{2, 2}));
  ASSERT_EQ(faults.tooClose.size(), 1U);
  EXPECT_EQ(faults.tooClose[0].where, (Point{20.5, 0}));
  EXPECT_EQ(faults.uncoveredInPoints, 1U);
  EXPECT_EQ(faults.uncoveredInSegments, 2U);
  EXPECT_EQ(findMeetings(shapesOf(scene)).size(), 1U);
}

TEST(Check, NeedsAGroupForEachClaim) {
  const Shapes shapes = shapesOf({{{0, 0}}, {{1, 1}}});
  const std::vector<std::uint32_t> groups{0, 1};
  EXPECT_THROW(checkCovers(shapes, shapes, {.groups = groups}, {}), std::invalid_argument);
}

TEST(Check, FindsTwoFaultsForEachRowMovedAside) {
  EXPECT_EQ(PreparedRun("check", familyNamed("rows"), familyScene("rows", "plain", 5000))({}),
            10000U);
}

}  // namespace
}  // namespace convex_cover::testing
