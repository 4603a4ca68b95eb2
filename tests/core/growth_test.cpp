// Counts steps, not seconds: predicate calls, and visits to the nodes of every tree and list.
#include <gtest/gtest.h>

#include <cmath>

#include "pipeline/pipeline.h"
#include "support/families.h"
#include "support/steps.h"

namespace convex_cover::testing {
namespace {

constexpr std::size_t kSmall = 2000;
constexpr std::size_t kLarge = 32000;
constexpr double kConstant = 2;

/// Steps as a multiple of N log² N.
double stepsOverBound(const Scene& scene, const detail::Tuning& tuning,
                      const CoverOptions& options = {}) {
  const Shapes shapes = shapesOf(scene);
  double corners = 0;
  for (std::size_t i = 0; i < shapes.size(); ++i) corners += shapes.corners(i).size();
  detail::stepCount = 0;
  detail::runPipeline(shapes, options, {}, tuning);
  return detail::stepCount / (corners * std::pow(std::log2(corners), 2));
}

double growthOverBound(std::string_view family, std::string_view variant,
                       const detail::Tuning& tuning) {
  return stepsOverBound(familyScene(family, variant, kLarge), tuning) /
         stepsOverBound(familyScene(family, variant, kSmall), tuning);
}

class Growth : public ::testing::TestWithParam<std::string_view> {};

TEST_P(Growth, SweepGrowsNoFasterThanTheBound) {
  for (const Family& family : families()) {
    EXPECT_LE(growthOverBound(family.name, GetParam(), sweepAlone()), 1) << family.name;
  }
}

// The rays' count climbs with size until their budget caps it, and jumps where the sweep takes
// over. So this holds the count itself under the bound, with one constant for all sizes.
TEST_P(Growth, AllStagesStayUnderTheBound) {
  for (const Family& family : families()) {
    for (const std::size_t shapes : {kSmall, kLarge}) {
      EXPECT_LE(stepsOverBound(familyScene(family.name, GetParam(), shapes), {}), kConstant)
          << family.name << ' ' << shapes;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Variants, Growth, ::testing::ValuesIn(kVariants),
                         [](const auto& info) { return std::string(info.param); });

TEST(GrowthCheck, CatchesEachMissingSafeguard) {
  EXPECT_GT(stepsOverBound(familyScene("slivers", "plain", kSmall), raysAlone()), kConstant);
  detail::Tuning withoutTries = sweepAlone();
  withoutTries.shortList = UINT32_MAX;
  EXPECT_GT(growthOverBound("canopy", "plain", withoutTries), 1);
}

TEST(GrowthWithGroups, ManyGroupsCostNoMoreThanOne) {
  const Scene scene = familyScene("town", "plain", kLarge);
  std::vector<std::uint32_t> groups(scene.size());
  for (std::size_t i = 0; i < groups.size(); ++i) groups[i] = i / 2;
  EXPECT_LE(stepsOverBound(scene, {}, {.groups = groups}), stepsOverBound(scene, {}));
}

}  // namespace
}  // namespace convex_cover::testing
