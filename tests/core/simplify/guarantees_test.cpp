#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "core/simplify/shapes.h"
#include "support/families.h"
#include "support/oracle.h"

namespace convex_cover::testing {
namespace {

SimplifyOptions randomOptions(Random& random, std::size_t shapes, double scale) {
  SimplifyOptions options;
  const int limits = random.integer(1, 9);
  if ((limits & 1) != 0 || limits > 7) options.maxCorners = random.integer(3, 6);
  if ((limits & 2) != 0) options.maxTotalCorners = random.integer(4, 4 + 3 * shapes);
  if ((limits & 4) != 0) options.maxCovers = random.integer(1, shapes);
  if (random.integer(0, 3) == 0) options.cornersIfFlat = random.integer(3, 4);
  if (random.integer(0, 1) == 0) options.ifBlocked = IfBlocked::kMerge;
  if (random.integer(0, 2) == 0) options.gap = scale * random.integer(1, 8) / 8;
  return options;
}

void expectGuarantees(const Scene& scene, const SimplifyOptions& options,
                      const std::vector<PlainCover>& covers) {
  std::vector<int> timesHeld(scene.size());
  for (std::size_t i = 0; i < covers.size(); ++i) {
    const Vertices& corners = covers[i].corners;
    EXPECT_EQ(oracle::hull(corners), corners) << "is not convex";
    EXPECT_TRUE(std::ranges::is_sorted(covers[i].members));
    for (const std::uint32_t member : covers[i].members) {
      ++timesHeld.at(member);
      for (const Point p : scene[member]) EXPECT_TRUE(oracle::contains(corners, p)) << p;
    }
    for (std::size_t j = 0; j < i; ++j) {
      EXPECT_TRUE(covers[j].corners[0] < corners[0]);
      EXPECT_FALSE(oracle::areWithin(covers[j].corners, corners, options.gap))
          << covers[j] << " and " << covers[i];
    }
    if (options.ifBlocked == IfBlocked::kMerge || covers.size() == 1) {
      EXPECT_LE(corners.size(), options.maxCorners) << covers[i];
    }
  }
  EXPECT_EQ(timesHeld, std::vector(scene.size(), 1));
  std::size_t charged = 0;
  for (const PlainCover& cover : covers) {
    const std::size_t corners = cover.corners.size();
    charged += corners < 3 && options.cornersIfFlat > 0 ? options.cornersIfFlat : corners;
  }
  EXPECT_LE(charged, options.maxTotalCorners);
  EXPECT_LE(covers.size(), options.maxCovers);
  if (options.ifBlocked == IfBlocked::kKeep && options.maxTotalCorners == kNoLimit &&
      options.maxCovers == kNoLimit) {
    EXPECT_EQ(covers.size(), cover(shapesOf(scene), {.gap = options.gap}).size());
  }
}

/// Shuffles the shapes, and expects the same corners with the same members.
void expectSameInAnyOrder(const Scene& scene, const SimplifyOptions& options,
                          const std::vector<PlainCover>& covers, Random& random) {
  std::vector<std::uint32_t> order(scene.size());
  std::iota(order.begin(), order.end(), 0U);
  random.shuffle(order);
  Scene shuffled;
  for (const std::uint32_t shape : order) shuffled.push_back(scene[shape]);
  std::vector<PlainCover> again = plain(simplify(shapesOf(shuffled), options, {.threads = 3}));
  for (PlainCover& cover : again) {
    for (std::uint32_t& member : cover.members) member = order[member];
    std::ranges::sort(cover.members);
  }
  EXPECT_EQ(again, covers);
}

template <class MakeScene>
void tryScenes(int rounds, bool distorts, MakeScene makeScene) {
  Random random(testSeed());
  for (int round = 0; round < roundsOf(rounds) && !::testing::Test::HasFailure(); ++round) {
    const Distortion distortion = distorts ? Distortion::random(random) : Distortion{1, {0, 0}};
    const Scene scene = distortion(makeScene(random));
    const SimplifyOptions options = randomOptions(random, scene.size(), distortion.scale);
    SCOPED_TRACE(::testing::Message()
                 << "round " << round << ", scale " << distortion.scale << ", cap "
                 << options.maxCorners << ", budget " << options.maxTotalCorners << ", covers "
                 << options.maxCovers);
    const std::vector<PlainCover> covers = simplified(scene, options);
    expectGuarantees(scene, options, covers);
    expectSameInAnyOrder(scene, options, covers, random);
  }
}

Scene smallGridScene(Random& random) {
  return gridScene(random, 12);
}

Scene smallCrowdedScene(Random& random) {
  return crowdedScene(random, random.integer(1, 4));
}

/// Points that are on one line but for rounding.
Vertices sliver(Random& random, double slope) {
  const double offset = random.integer(-2, 2);
  Vertices points;
  for (int i = 0; i < 30; ++i) {
    const double x = random.real(-5, 5);
    points.push_back({x, slope * x + offset});
  }
  return points;
}

TEST(Guarantees, HoldOnAGrid) {
  tryScenes(400, false, smallGridScene);
}

TEST(Guarantees, HoldOnAGridThatRoundsOrOverflows) {
  tryScenes(300, true, smallGridScene);
}

TEST(Guarantees, HoldInACrowd) {
  tryScenes(40, false, smallCrowdedScene);
}

TEST(Guarantees, HoldInACrowdThatRoundsOrOverflows) {
  tryScenes(30, true, smallCrowdedScene);
}

TEST(Guarantees, HoldForHullsAsThinAsRounding) {
  tryScenes(150, true, [](Random& random) {
    Scene scene(random.integer(1, 3));
    const double slope = random.real(-2, 2);
    for (Vertices& shape : scene) shape = sliver(random, slope);
    return scene;
  });
}

TEST(Guarantees, ALoneSliverMeetsAnyCap) {
  Random random(testSeed());
  for (int round = 0; round < 1500; ++round) {
    const Scene scene{sliver(random, random.real(-2, 2))};
    const std::size_t cap = random.integer(3, 6);
    ASSERT_LE(cornersIn(simplified(scene, {.maxCorners = cap})), cap) << PlainCover{scene[0], {}};
  }
}

TEST(Guarantees, HoldBetweenNeighboursOneDoubleAway) {
  tryScenes(40, false, [](Random& random) {
    Scene scene{regularPolygon(random.integer(5, 12))};
    for (const Point p : Vertices(scene[0])) {
      if (random.integer(0, 1) == 0) continue;
      scene.push_back({{std::nextafter(p.x, 2 * p.x), std::nextafter(p.y, 2 * p.y)}});
    }
    return scene;
  });
}

TEST(Guarantees, HoldForALargeHullAmongManyNeighbours) {
  Scene scene{regularPolygon(10000, {0, 0}, 1000)};
  for (const Point centre : regularPolygon(600, {0, 0}, 1001)) {
    scene.push_back(regularPolygon(8, centre, 0.7));
  }
  const auto cornersOf = [](const std::vector<PlainCover>& covers) {
    Scene corners;
    for (const PlainCover& cover : covers) corners.push_back(cover.corners);
    return corners;
  };
  for (const SimplifyOptions& options :
       {SimplifyOptions{.maxCorners = 6}, SimplifyOptions{.maxCorners = 6, .gap = 0.1},
        SimplifyOptions{6, IfBlocked::kMerge}, SimplifyOptions{.maxTotalCorners = 14000},
        SimplifyOptions{.maxTotalCorners = 4000}}) {
    const std::vector<PlainCover> covers = simplified(scene, options);
    // The results are their own cover, with the input or without.
    Scene both = cornersOf(covers);
    both.insert(both.end(), scene.begin(), scene.end());
    EXPECT_TRUE(cornersOf(plain(cover(shapesOf(both), {.gap = options.gap}))) == cornersOf(covers));
    if (options.maxTotalCorners != kNoLimit) {
      EXPECT_EQ(cornersIn(covers), options.maxTotalCorners);
    } else if (options.ifBlocked == IfBlocked::kMerge) {
      EXPECT_LE(cornersIn(covers), 6 * covers.size());
    } else {
      EXPECT_LE(cornersIn(covers), 6 * 600 + 200);
    }
  }
}

TEST(Guarantees, HoldForSlantedRowsAndALargeHull) {
  for (const auto& [family, size] : {std::pair{"rows", 200}, {"bundles", 200}, {"halo", 600}}) {
    SCOPED_TRACE(family);
    const Scene scene = familyScene(family, "turned", size);
    const SimplifyOptions options{
        .maxCorners = 40, .maxTotalCorners = 150, .gap = 0.01, .maxCovers = 12};
    expectGuarantees(scene, options, simplified(scene, options));
  }
}

TEST(Guarantees, DoNotDependOnThreadsInATown) {
  Random random(testSeed());
  const Scene town = familyScene("town", "plain", 2000);
  const SimplifyOptions options{.maxCorners = 5, .gap = 0.02};
  const std::vector<PlainCover> covers = simplified(town, options);
  expectSameInAnyOrder(town, options, covers, random);
  Scene outlines;
  for (const PlainCover& cover : covers) outlines.push_back(cover.corners);
  EXPECT_EQ(cover(shapesOf(outlines), {.gap = options.gap}).size(), covers.size());
}

}  // namespace
}  // namespace convex_cover::testing
