#include "simplify/closure.h"

#include <gtest/gtest.h>

#include "support/families.h"

namespace convex_cover::testing {
namespace {

using detail::simplifying::Closure;
using detail::simplifying::Layout;
using detail::simplifying::Slot;

/// Merges two covers, and expects what cover() gives. Returns the number of steps.
std::size_t expectClosure(const Covers& covers, double gap, Point first, Point second) {
  detail::ThreadTeam team({});
  Layout layout(covers, gap, detail::simplifying::scaleOf(covers), team);
  std::vector<Slot> seeds;
  Scene expected(1);
  for (const Slot slot : layout.covers()) {
    const Vertices corners = copyOf(layout.hull(slot).corners());
    expected.push_back(corners);
    if (corners[0] != first && corners[0] != second) continue;
    seeds.push_back(slot);
    expected[0].insert(expected[0].end(), corners.begin(), corners.end());
  }
  Closure closure(layout, team);
  std::size_t steps = 0;
  for (closure.start(seeds); !closure.isClosed(); ++steps) closure.grow();
  closure.merge();
  const auto cornersOf = [](const Covers& result) {
    Scene corners;
    for (const PlainCover& each : plain(result)) corners.push_back(each.corners);
    return corners;
  };
  EXPECT_EQ(cornersOf(std::move(layout).finish()),
            cornersOf(cover(shapesOf(expected), {.gap = gap})));
  return steps;
}

TEST(Closure, IsWhatCoverGives) {
  Random random(testSeed());
  for (int trial = 0; trial < 600; ++trial) {
    const bool isSlanted = trial % 8 == 0;
    const Distortion distortion = isSlanted ? Distortion{1, {0, 0}} : Distortion::random(random);
    const Scene scene =
        distortion(isSlanted ? familyScene("rows", "sheared", 90) : gridScene(random, 20));
    const double gap = distortion.scale * random.integer(0, 2) / 2;
    const Covers covers = cover(shapesOf(scene), {.gap = gap});
    if (covers.size() < 2) continue;
    const int second = random.integer(1, covers.size() - 1);
    expectClosure(covers, gap, covers.corners(random.integer(0, second - 1))[0],
                  covers.corners(second)[0]);
  }
}

TEST(Closure, CutsShortALongChainRoundALargeHull) {
  // The snowball lies apart until its first shape is joined to its top again.
  constexpr std::size_t kLinks = 1000;
  Scene scene = familyScene("snowball", "plain", kLinks);
  Vertices& first = *std::ranges::max_element(scene, {}, &Vertices::size);
  const Point top = first.back();
  first.pop_back();
  scene.push_back({top});
  const std::size_t steps = expectClosure(cover(shapesOf(scene)), 0, {-1, 1}, top);
  EXPECT_GT(steps, kLinks / 10);
  EXPECT_LT(steps, kLinks / 2);
}

}  // namespace
}  // namespace convex_cover::testing
