#include <gtest/gtest.h>

#include <set>

#include "core/stage_fixture.h"
#include "history/merge_history.h"

namespace convex_cover::testing {
namespace {

using namespace detail;

TEST(UnionFind, HangsTheLighterSetUnderTheHeavier) {
  UnionFind sets;
  sets.reset(4, [](std::size_t i) { return i == 3 ? 5 : 1; });
  EXPECT_EQ(sets.unite(0, 1).heavy, 0U);
  EXPECT_EQ(sets.unite(2, 0).heavy, 0U);
  EXPECT_NE(sets.find(1), sets.find(3));
  EXPECT_EQ(sets.unite(0, 3).light, 0U);
  EXPECT_EQ(sets.find(1), 3U);
  EXPECT_EQ(sets.weight(3), 8U);
}

TEST(MergeForest, ListsTheShapesOfEachTreeFromAnyOfItsLeaves) {
  MergeForest forest(5);
  MergeLog log(forest, true);
  for (std::uint32_t leaf = 0; leaf < 5; ++leaf) forest.plant(leaf, 10 + leaf);
  log.join(0, 3);
  log.join(4, 1);
  log.join(3, 1);
  const auto members = [&](std::uint32_t leaf) {
    std::multiset<std::uint32_t> found;
    forest.forEachMember(leaf, [&](std::uint32_t member) { found.insert(member); });
    return found;
  };
  EXPECT_EQ(members(4), (std::multiset<std::uint32_t>{10, 11, 13, 14}));
  EXPECT_EQ(members(2), (std::multiset<std::uint32_t>{12}));
  MergeHistory runs;
  runs.add(5, log.take());
  const std::vector<Merge> history = runs.take(forest);
  ASSERT_EQ(history.size(), 3U);
  EXPECT_EQ(history[1].first, 14U);
  EXPECT_EQ(history[1].second, 11U);
}

TEST(MergeHistory, NamesTheShapesThatTouchEvenAcrossTiles) {
  Scene row;
  for (double x = 0; x < 5000; ++x) row.push_back({{x, 0}, {x + 1, 0}, {x + 1, 1}, {x, 1}});
  const Covers covers = cover(shapesOf(row), {.recordMerges = true});
  ASSERT_EQ(covers.merges().size(), row.size() - 1);
  for (const Merge merge : covers.merges()) {
    EXPECT_EQ(std::max(merge.first, merge.second) - std::min(merge.first, merge.second), 1U);
  }
}

TEST(Partition, FinishReplacesMergedAtomsByTheirHull) {
  Started started({{{0, 0}, {2, 2}}, {{9, 9}}, {{0, 2}, {2, 0}}});
  started.partition.merge(0, 2);
  RingStore store;
  started.partition.finish(store);
  ASSERT_EQ(started.atoms.size(), 2U);
  EXPECT_EQ(copyOf(started.atoms.rings[0].corners()), (Vertices{{0, 0}, {2, 0}, {2, 2}, {0, 2}}));
  EXPECT_EQ(started.atoms.leaves[1], 1U);
}

}  // namespace
}  // namespace convex_cover::testing
