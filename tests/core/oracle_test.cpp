#include "support/oracle.h"

#include <gtest/gtest.h>

#include "gap/margin.h"
#include "pipeline/pipeline.h"
#include "support/families.h"

namespace convex_cover::testing {
namespace {

Scene grown(const Scene& scene, const CoverOptions& options) {
  if (options.margin == 0) return scene;
  detail::Margin margin(options.margin, options.segments);
  detail::RingStore store;
  const Shapes shapes = shapesOf(scene);
  Scene result;
  for (const detail::Ring& ring : shapes.rings()) {
    result.push_back(copyOf(margin.grow(ring, store).corners()));
  }
  return result;
}

void expectOracle(const Scene& scene, const CoverOptions& options, Random& random) {
  const auto expected = oracle::cover(grown(scene, options), options.gap, options.groups);
  const Shapes shapes = shapesOf(scene);
  int index = 0;
  for (const detail::Tuning& tuning : tunings(random)) {
    ASSERT_EQ(plain(detail::runPipeline(shapes, options, {}, tuning)), expected)
        << "tuning " << index << ", gap " << options.gap << ", margin " << options.margin
        << ", scene " << ::testing::PrintToString(scene);
    ++index;
  }
}

template <class Trial>
void repeat(int trials, Trial trial) {
  Random random(testSeed());
  for (int i = 0; i < trials && !::testing::Test::HasFailure(); ++i) trial(random);
}

double someGap(Random& random) {
  constexpr std::array kGaps{0.25, 0.5, 1.0, 1.0, 1.25, 2.0, 2.5, 5.0};
  return kGaps[random.integer(0, kGaps.size() - 1)];
}

std::vector<std::uint32_t> someGroups(const Scene& scene, Random& random) {
  std::vector<std::uint32_t> groups(scene.size());
  for (std::uint32_t& group : groups) group = random.integer(0, 2) * 2'000'000'000U;
  return groups;
}

TEST(Oracle, TinyGrids) {
  repeat(6000, [](Random& random) { expectOracle(gridScene(random, 24), {}, random); });
}

TEST(Oracle, LargerGrids) {
  repeat(300, [](Random& random) { expectOracle(gridScene(random, 300), {}, random); });
}

TEST(Oracle, TinyGridsScaledAndShifted) {
  repeat(3000, [](Random& random) {
    expectOracle(Distortion::random(random)(gridScene(random, 16)), {}, random);
  });
}

// A few long segments among many points: most merges happen behind the sweep line.
TEST(Oracle, PointsInPockets) {
  repeat(600, [](Random& random) {
    Scene scene;
    for (int i = random.integer(2, 12); i > 0; --i)
      scene.push_back(gridShape(random, {0, 0}, 30, 2));
    for (int i = 0; i < 80; ++i) {
      scene.push_back(gridShape(random, gridShape(random, {0, 0}, 32, 1)[0], 2, 2));
    }
    expectOracle(scene, {}, random);
  });
}

TEST(Oracle, Gap) {
  repeat(4000, [](Random& random) {
    const Scene scene = Distortion{random.integer(1, 2) * 1.0, {0, 0}}(gridScene(random, 24));
    expectOracle(scene, {.gap = someGap(random)}, random);
  });
}

TEST(Oracle, GapScaledAndShifted) {
  repeat(1000, [](Random& random) {
    const Distortion distortion = Distortion::random(random);
    expectOracle(distortion(gridScene(random, 12)), {.gap = someGap(random) * distortion.scale},
                 random);
  });
}

TEST(Oracle, Margin) {
  repeat(200, [](Random& random) {
    expectOracle(gridScene(random, 12),
                 {.margin = someGap(random) / 2, .segments = random.integer(1, 3)}, random);
  });
}

TEST(Oracle, Groups) {
  repeat(500, [](Random& random) {
    const Scene scene = gridScene(random, 90);
    expectOracle(scene, {.groups = someGroups(scene, random)}, random);
  });
}

TEST(Oracle, GapMarginAndGroupsTogether) {
  repeat(200, [](Random& random) {
    const Scene scene = gridScene(random, 16);
    expectOracle(scene,
                 {.gap = someGap(random),
                  .margin = someGap(random) / 2,
                  .segments = random.integer(1, 2),
                  .groups = someGroups(scene, random)},
                 random);
  });
}

TEST(Oracle, SmallMembersOfEachFamily) {
  Random random(testSeed());
  for (const Family& family : families()) {
    for (const std::string_view variant : kVariants) {
      SCOPED_TRACE(std::string(family.name) + " " + std::string(variant));
      expectOracle(familyScene(family.name, variant, 40), {}, random);
    }
  }
}

TEST(Families, StagesAgreeOnTheKnownAnswer) {
  constexpr std::size_t kShapes = 1200;
  Random random(testSeed());
  for (const Family& family : families()) {
    for (const std::string_view variant : kVariants) {
      SCOPED_TRACE(std::string(family.name) + " " + std::string(variant));
      const Shapes shapes = shapesOf(familyScene(family.name, variant, kShapes));
      const auto expected = plain(cover(shapes));
      EXPECT_EQ(expected.size(), family.coverCount(kShapes).value_or(expected.size()));
      for (const detail::Tuning& tuning : tunings(random)) {
        EXPECT_TRUE(plain(detail::runPipeline(shapes, {}, {}, tuning)) == expected);
      }
    }
  }
}

}  // namespace
}  // namespace convex_cover::testing
