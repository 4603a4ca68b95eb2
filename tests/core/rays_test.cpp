#include <gtest/gtest.h>

#include <set>

#include "core/stage_fixture.h"
#include "rays/nested_cleanup.h"
#include "rays/ray_shooting.h"
#include "rays/ray_stage.h"
#include "support/families.h"

namespace convex_cover::testing {
namespace {

using detail::Box;
using detail::Edge;
using detail::kLower;
using detail::kUpper;
using Indices = std::set<std::uint32_t>;

/// The atoms that search(scene, cover of atom 0, hits) finds once atoms 0 and 1 have merged.
template <class Search>
Indices hitsOf(const Scene& atoms, double gap, Search search) {
  Started started(atoms);
  detail::Scene scene(started.partition, gap, started.team);
  scene.build(1'000'000);
  started.partition.merge(0, 1);
  std::vector<detail::Hit> hits;
  search(scene, started.partition.coverOf(0), hits);
  Indices found;
  for (const detail::Hit& hit : hits) found.insert(hit.atom);
  return found;
}

TEST(BoxTree, FindsWhatAScanFinds) {
  Random random(testSeed());
  const auto someBox = [&] {
    const Vertices ends = gridShape(random, gridShape(random, {0, 0}, 30, 1)[0], 4, 2);
    Box box = Box::of(ends.front());
    box.include(Box::of(ends.back()));
    return box;
  };
  for (const std::uint32_t count : {0, 1, 8, 9, 64, 65, 700}) {
    std::vector<Box> boxes(count);
    detail::BoxTree tree;
    tree.resize(count);
    for (std::uint32_t i = 0; i < count; ++i) tree.set(i, boxes[i] = someBox());
    tree.seal();
    for (int trial = 0; trial < 200; ++trial) {
      const Box zone = someBox().reach(trial == 0 ? HUGE_VAL : 0);
      const std::uint32_t first = random.integer(0, count);
      Indices expected;
      for (std::uint32_t i = first; i < count; ++i) {
        if (boxes[i].meets(zone)) expected.insert(i);
      }
      Indices found;
      std::int64_t visits = INT64_MAX;
      tree.any(zone, first, visits, [&](std::uint32_t i) { return !found.insert(i).second; });
      ASSERT_EQ(found, expected);
    }
  }
}

TEST(EdgeQueue, IsFirstInFirstOutAndDropsBuriedEdges) {
  const Shapes triangle = shapesOf({{{0, 0}, {4, 0}, {2, 3}}});
  const detail::FlatOutline hull = outlineOf(triangle.rings()[0]);
  detail::EdgeQueue queue;
  queue.push(std::vector<Edge>{{{2, 3}, {4, 0}, kUpper}, {{0, 0}, {4, 0}, kUpper}}, 7);
  queue.push(std::vector<Edge>{{{0, 0}, {4, 0}, kLower}}, 8);
  std::vector<std::uint32_t> origins;
  while (const auto ray = queue.pop(hull)) origins.push_back(ray->origin);
  EXPECT_EQ(origins, (std::vector<std::uint32_t>{7, 8}));
}

TEST(RayShooting, RunsThroughItsOwnCoverToTheEndOfTheEdge) {
  const Scene atoms{{{0, 0}, {3, 3}},    {{3, 3}, {10, 0}}, {{8, 0}, {8, -1}},
                    {{11, -1}, {11, 1}}, {{5, 1}},          {{5, -1}}};
  const auto shoot = [](auto& scene, std::uint32_t cover, auto& hits) {
    shootRay(scene, cover, {{0, 0}, {10, 0}, kLower}, hits);
  };
  EXPECT_EQ(hitsOf(atoms, 0, shoot), (Indices{2}));
  EXPECT_EQ(hitsOf(atoms, 1, shoot), (Indices{2, 3, 4, 5}));
}

TEST(NestedCleanup, FindsTheAtomsThatNoEdgeMeets) {
  Scene atoms{{{0, 0}, {50, 50}}, {{50, 50}, {100, 0}}};
  Indices inside;
  for (double x = 1.5; x < 100; x += 2) {
    for (const double y : {1.0, 2.0, 40.0}) {
      if (y < std::min(x, 100 - x)) inside.insert(atoms.size());
      atoms.push_back({{x, y}});
    }
  }
  EXPECT_EQ(hitsOf(atoms, 0, detail::findNested), inside);
}

TEST(RayStage, FinishesUsualInputWithinItsBudgetAndGivesUpOnSlivers) {
  for (const std::string_view family : {"town", "flood", "slivers"}) {
    Started started(familyScene(family, "plain", family == "slivers" ? 1000 : 100));
    const detail::Tuning tuning;
    EXPECT_EQ(detail::RayStage(started.partition, 0, tuning, started.team).run({}),
              family != "slivers");
  }
}

}  // namespace
}  // namespace convex_cover::testing
