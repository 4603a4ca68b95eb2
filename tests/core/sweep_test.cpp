#include "sweep/sweep.h"

#include <gtest/gtest.h>

#include <set>

#include "core/stage_fixture.h"
#include "support/oracle.h"
#include "support/random_scenes.h"
#include "sweep/corner_trie.h"
#include "sweep/sweep_line.h"

namespace convex_cover::testing {
namespace {

using namespace detail;

TEST(CornerTries, ExtractWhatAScanFinds) {
  Random random(testSeed());
  for (int trial = 0; trial < 600; ++trial) {
    const Side side = trial % 2 == 0 ? kUpper : kLower;
    const int reach = random.integer(2, 40);
    Vertices corners = gridShape(random, {0, 0}, reach, 400);
    std::sort(corners.begin(), corners.end());
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    CornerTries tries(corners, side, std::array{0, 3, 1'000'000}[trial % 3]);
    CornerTries::Ref trie = CornerTries::kEmpty;
    std::set<std::uint32_t> held;
    for (int step = 0; step < 60; ++step) {
      for (int i = random.integer(0, 12); i > 0; --i) {
        const std::uint32_t rank = random.integer(0, corners.size() - 1);
        held.insert(rank);
        tries.insert(trie, rank);
      }
      // Edges that graze the corners, so that the bridges decide.
      const Vertices ends =
          gridShape(random, {0, side == kUpper ? -1.0 * reach : reach}, reach + 3, 6);
      const auto from = std::min_element(ends.begin(), ends.end());
      const auto to = std::max_element(ends.begin(), ends.end());
      if (*from == *to) continue;
      std::vector<std::uint32_t> expected;
      std::erase_if(held, [&](std::uint32_t rank) {
        const Point p = corners[rank];
        if (p < *from || *to < p || side * oracle::cross(*from, *to, *from, p) > 0) return false;
        expected.push_back(rank);
        return true;
      });
      std::vector<std::uint32_t> found;
      tries.extractInside(trie, Shadow({*from, *to, side}, 0), found);
      std::ranges::sort(found);
      ASSERT_EQ(found, expected);
    }
    std::vector<std::uint32_t> rest;
    tries.extractAll(trie, rest);
    ASSERT_EQ(rest, std::vector(held.begin(), held.end()));
  }
}

TEST(SweepLine, KeepsNeighboursInVerticalOrder) {
  SweepLine line(3, 0);
  line.open(0, line.locate({0, 0}), {0, 0}, {9, 0});
  line.open(1, line.locate({1, 5}), {1, 5}, {9, 5});
  line.open(2, line.locate({2, 3}), {2, 3}, {4, 3});
  EXPECT_EQ(line.above(0), 2U);
  EXPECT_EQ(line.below(1), 2U);
  line.close(2);
  EXPECT_EQ(line.above(0), 1U);
  EXPECT_EQ(line.above(1), kNoPlace);
}

TEST(Sweep, AbsorbsACoverThatItHasLeftBehind) {
  // The point is gone from the line before the third segment brings the hull over it.
  Started started({{{0, 0}, {10, 0}}, {{5, 1}}, {{9, -1}, {9, 9}}, {{5, 8}}});
  sweep(started.partition, 0, {}, started.team);
  EXPECT_TRUE(started.areMerged(0, 1));
  EXPECT_TRUE(started.areMerged(0, 2));
  EXPECT_FALSE(started.areMerged(0, 3));
}

TEST(Sweep, AbsorbsACoverThatItHasLeftExactlyAGapFromANewEdge) {
  // The new edge runs from (0, 0) to (40, 30), and (17, 19) is 5 from it.
  for (const double gap : {5.0, std::nextafter(5.0, 0)}) {
    Started started({{{0, 0}, {50, 0}}, {{17, 19}}, {{40, 0}, {40, 30}}});
    sweep(started.partition, gap, {}, started.team);
    EXPECT_EQ(started.areMerged(0, 1), gap == 5);
  }
}

/// A C whose arms join only when the sweep has left its mouth.
const Scene kOpenToTheLeft{{{0, 0}, {50, 0}}, {{0, 40}, {50, 40}}, {{45, 0}, {45, 40}}};

TEST(Sweep, AbsorbsACoverThatSharesNoColumnWithTheNewEdge) {
  Scene scene = kOpenToTheLeft;
  scene.push_back({{-1, 20}});
  for (const std::uint32_t shortList : {0, 16}) {
    Started started(scene);
    sweep(started.partition, 1, {.shortList = shortList}, started.team);
    EXPECT_TRUE(started.areMerged(0, 3));
  }
}

TEST(Sweep, AbsorbsACoverInTheColumnsOfNoMovedEdge) {
  Scene scene = kOpenToTheLeft;
  scene.push_back({{-0.5, 20}});
  for (const std::uint32_t shortList : {0, 16}) {
    Started started(scene);
    sweep(started.partition, 1, {.shortList = shortList}, started.team);
    EXPECT_TRUE(started.areMerged(0, 3));
  }
}

}  // namespace
}  // namespace convex_cover::testing
