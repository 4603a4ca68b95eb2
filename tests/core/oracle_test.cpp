#include <gtest/gtest.h>

#include "pipeline/pipeline.h"
#include "support/families.h"
#include "support/judges.h"

namespace convex_cover::testing {
namespace {

void expectOracle(const Scene& scene, const CoverOptions& options, Random& random) {
  ASSERT_EQ(judgeCover(scene, options, random), "")
      << "gap " << options.gap << ", margin " << options.margin << ", scene "
      << ::testing::PrintToString(scene);
}

template <class Trial>
void repeat(int trials, Trial trial) {
  Random random(testSeed());
  for (int i = 0; i < roundsOf(trials) && !::testing::Test::HasFailure(); ++i) trial(random);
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

/// A few long segments among many points: most merges happen behind the sweep line.
Scene pocketScene(Random& random, int points) {
  Scene scene;
  for (int i = random.integer(2, 12); i > 0; --i) scene.push_back(gridShape(random, {0, 0}, 30, 2));
  for (int i = 0; i < points; ++i) {
    scene.push_back(gridShape(random, gridShape(random, {0, 0}, 32, 1)[0], 2, 2));
  }
  return scene;
}

TEST(Oracle, PointsInPockets) {
  repeat(600, [](Random& random) { expectOracle(pocketScene(random, 80), {}, random); });
}

TEST(Oracle, PointsInPocketsWithAGap) {
  repeat(1500, [](Random& random) {
    const Scene scene = pocketScene(random, random.integer(1, 50));
    expectOracle(scene, {.gap = someGap(random)}, random);
  });
}

// Hinges whose new edges have whole lengths, among points that lie exactly a gap from them.
TEST(Oracle, GapsThatTieWithNewEdges) {
  repeat(1500, [](Random& random) {
    constexpr std::array<Point, 4> kDirections{{{4, 3}, {3, 4}, {5, 0}, {0, 5}}};
    Scene scene;
    for (int hinges = random.integer(1, 3); hinges > 0; --hinges) {
      const Vertices from = gridShape(random, {0, 0}, 60, 1);
      Point step = kDirections[random.integer(0, 3)];
      if (random.integer(0, 1) == 0) step.y = -step.y;
      const auto at = [&](double along, double across) {
        return Point{from[0].x + along * step.x - across * step.y,
                     from[0].y + along * step.y + across * step.x};
      };
      const int length = random.integer(4, 12);
      const int side = 2 * random.integer(0, 1) - 1;
      const int along = random.integer(-8, 20);
      const Point hinge = at(along, -side * random.integer(3, 12));
      const Point elbow = at(length / 2.0, -side * 14);
      scene.insert(scene.end(), {{at(0, 0), hinge}, {hinge, elbow}, {at(length, 0), elbow}});
      for (int i = random.integer(1, 3); i > 0; --i) {
        scene.push_back({at(random.integer(-1, length + 1), side)});
      }
    }
    expectOracle(scene, {.gap = random.integer(0, 3) == 0 ? std::nextafter(5.0, 0) : 5}, random);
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

TEST(Oracle, AMarginForEachShape) {
  repeat(300, [](Random& random) {
    const Scene scene = gridScene(random, 16);
    std::vector<double> margins(scene.size());
    for (double& margin : margins) margin = random.integer(0, 1) * someGap(random) / 2;
    const auto groups =
        random.integer(0, 2) == 0 ? someGroups(scene, random) : std::vector<std::uint32_t>();
    expectOracle(scene,
                 {.gap = random.integer(0, 1) * 0.25,
                  .margin = random.integer(0, 1) * 0.125,
                  .segments = random.integer(1, 2),
                  .groups = groups,
                  .recordMerges = true,
                  .shape = random.integer(0, 3) == 0 ? CoverShape::kBox : CoverShape::kHull,
                  .margins = margins},
                 random);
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

TEST(Oracle, Merges) {
  repeat(500, [](Random& random) {
    const Scene scene = gridScene(random, 30);
    const auto groups =
        random.integer(0, 2) == 0 ? someGroups(scene, random) : std::vector<std::uint32_t>();
    expectOracle(scene,
                 {.gap = random.integer(0, 1) * someGap(random),
                  .groups = groups,
                  .recordMerges = true,
                  .shape = random.integer(0, 3) == 0 ? CoverShape::kBox : CoverShape::kHull},
                 random);
  });
}

/// Sparse enough that boxes do not all run together.
Scene boxScene(Random& random) {
  Scene scene(random.integer(1, 60));
  const int size = random.integer(5, 60);
  for (Vertices& shape : scene) {
    shape = gridShape(random, gridShape(random, {0, 0}, size, 1)[0], random.integer(0, 8), 2);
  }
  return scene;
}

TEST(Oracle, Boxes) {
  repeat(2000, [](Random& random) {
    const double gap = random.integer(0, 1) * someGap(random);
    expectOracle(boxScene(random), {.gap = gap, .shape = CoverShape::kBox}, random);
  });
}

TEST(Oracle, BoxesScaledAndShiftedWithEveryOption) {
  repeat(300, [](Random& random) {
    const Distortion distortion = Distortion::random(random);
    const Scene scene = distortion(boxScene(random));
    expectOracle(scene,
                 {.gap = random.integer(0, 1) * someGap(random) * distortion.scale,
                  .margin = random.integer(0, 1) * distortion.scale,
                  .segments = 2,
                  .groups = someGroups(scene, random),
                  .shape = CoverShape::kBox},
                 random);
  });
}

TEST(Oracle, SmallMembersOfEachFamily) {
  Random random(testSeed());
  for (const Family& family : families()) {
    for (const std::string_view variant : kVariants) {
      SCOPED_TRACE(std::string(family.name) + " " + std::string(variant));
      for (const double gap : {0.0, family.gap}) {
        expectOracle(familyScene(family.name, variant, 40), {.gap = gap}, random);
        expectOracle(familyScene(family.name, variant, 40), {.gap = gap, .shape = CoverShape::kBox},
                     random);
      }
    }
  }
}

TEST(Families, HaveTheKnownAnswerWithTheirGap) {
  constexpr std::size_t kShapes = 1200;
  for (const auto& [name, count] : {std::pair{"rows", kShapes},
                                    {"trail", kShapes / 2 + 1},
                                    {"lakes", kShapes},
                                    {"well", kShapes},
                                    {"ties", kShapes / 2}}) {
    for (const std::string_view variant : {"plain", "mirrored", "swapped", "turned"}) {
      const Shapes shapes = shapesOf(familyScene(name, variant, kShapes));
      for (const detail::Tuning& tuning : {detail::Tuning(), sweepAlone()}) {
        EXPECT_EQ(detail::runPipeline(shapes, {.gap = 1}, {}, tuning).size(), count)
            << name << ' ' << variant;
      }
    }
  }
}

TEST(Families, StagesAgreeWithTheirGap) {
  Random random(testSeed());
  for (const Family& family : families()) {
    for (const std::string_view variant : kVariants) {
      const Shapes shapes = shapesOf(familyScene(family.name, variant, 300));
      const CoverOptions options{.gap = family.gap * random.integer(1, 3)};
      const auto expected = plain(cover(shapes, options));
      for (const detail::Tuning& tuning : tunings(random)) {
        EXPECT_TRUE(plain(detail::runPipeline(shapes, options, {}, tuning)) == expected)
            << family.name << ' ' << variant;
      }
    }
  }
}

TEST(Families, StagesAgreeOnTheKnownAnswer) {
  constexpr std::size_t kShapes = 1200;
  Random random(testSeed());
  for (const Family& family : families()) {
    for (const std::string_view variant : std::span(kVariants).first(roundsOf(kVariants.size()))) {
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
