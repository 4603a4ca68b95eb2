// Counts steps, not seconds: predicate calls, and visits to the nodes of every tree and list.
#include <convex_cover/simplify.h>
#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

#include "support/runs.h"
#include "support/steps.h"

namespace convex_cover::testing {
namespace {

constexpr std::size_t kSmall = 250;
constexpr std::size_t kLarge = 4000;
constexpr double kConstant = 3;
constexpr double kSlack = 1.2;  ///< For terms of lower order. One more logarithm would make 1.4.
constexpr double kSlight =
    0.25;  ///< A multiple that may still rise, as the answer changes with size.

/// Steps as a multiple of N log² N.
double stepsOverBound(const PreparedRun& run, const detail::Tuning& tuning) {
  detail::stepCount = 0;
  const double size = run.size(run(tuning));
  return detail::stepCount / (size * std::pow(std::log2(size + 64), 2));
}

PreparedRun prepared(std::string_view run, std::string_view family, std::size_t shapes) {
  return {run, familyNamed(family), familyScene(family, "plain", shapes)};
}

class Growth : public ::testing::TestWithParam<std::string_view> {};

// The count of a search through boxes climbs with size until its budget caps it, and jumps where a
// sweep takes over. So with boxes the count itself is held under the bound, and without them its
// growth.
TEST_P(Growth, EveryRunOnEveryFamilyStaysUnderTheBound) {
  if (std::getenv("CONVEX_COVER_SAMPLE") != nullptr && GetParam() != "plain" &&
      GetParam() != "sheared") {
    GTEST_SKIP() << "the whole suite has this variant";
  }
  for (const Family& family : families()) {
    const Scene smallScene = familyScene(family.name, GetParam(), kSmall);
    const Scene largeScene = familyScene(family.name, GetParam(), kLarge);
    for (const std::string_view name : kRuns) {
      SCOPED_TRACE(std::string(family.name) + ' ' + std::string(name));
      const PreparedRun small(name, family, smallScene);
      const PreparedRun large(name, family, largeScene);
      EXPECT_LE(stepsOverBound(large, {}), kConstant);
      EXPECT_LE(stepsOverBound(large, sweepAlone()),
                std::max(kSlack * stepsOverBound(small, sweepAlone()), kSlight));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Variants, Growth, ::testing::ValuesIn(kVariants),
                         [](const auto& info) { return std::string(info.param); });

// A search with no end for the member to name costs so little an atom that it shows only here.
TEST(GrowthWithMerges, ManyStreetsStayUnderTheBound) {
  EXPECT_LE(stepsOverBound(prepared("merges", "streets", 100000), {}), kConstant);
}

TEST(GrowthCheck, CatchesEachMissingSafeguard) {
  for (const auto& [run, family] : {std::pair{"plain", "slivers"},
                                    {"gap", "trail"},
                                    {"separators", "rows"},
                                    {"check", "rows"}}) {
    EXPECT_GT(stepsOverBound(prepared(run, family, 1000), raysAlone()), kConstant) << run;
  }
  detail::Tuning withoutTries = sweepAlone();
  withoutTries.shortList = UINT32_MAX;
  EXPECT_GT(stepsOverBound(prepared("plain", "canopy", kLarge), withoutTries),
            stepsOverBound(prepared("plain", "canopy", kSmall), withoutTries));
}

TEST(GrowthOfSimplify, EachLimitStaysNearLinear) {
  const auto stepsOn = [](const Scene& scene, const SimplifyOptions& options) {
    const Shapes shapes = shapesOf(scene);
    detail::stepCount = 0;
    simplify(shapes, options);
    return static_cast<double>(detail::stepCount);
  };
  for (const char* family : {"halo", "discs", "rows", "petals"}) {
    const Scene small = familyScene(family, "plain", 250);
    const Scene large = familyScene(family, "plain", 2000);
    for (const SimplifyOptions& options :
         {SimplifyOptions{.maxTotalCorners = 64}, SimplifyOptions{.maxCovers = 20},
          SimplifyOptions{family[0] == 'p' ? 4U : 10U, IfBlocked::kMerge}}) {
      EXPECT_LE(stepsOn(large, options), 16 * stepsOn(small, options))
          << family << ' ' << options.maxCovers << ' ' << options.maxCorners;
    }
  }
}

TEST(GrowthWithGroups, ManyGroupsCostNoMoreThanOne) {
  const Shapes shapes = shapesOf(familyScene("town", "plain", 32000));
  std::vector<std::uint32_t> groups(shapes.size());
  for (std::size_t i = 0; i < groups.size(); ++i) groups[i] = i / 2;
  const auto stepsWith = [&](const CoverOptions& options) {
    detail::stepCount = 0;
    cover(shapes, options);
    return detail::stepCount;
  };
  EXPECT_LE(stepsWith({.groups = groups}), stepsWith({}));
}

}  // namespace
}  // namespace convex_cover::testing
