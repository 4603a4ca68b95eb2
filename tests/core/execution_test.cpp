#include <gtest/gtest.h>

#include <algorithm>
#include <thread>

#include "support/runs.h"
#include "support/thread_team.h"

namespace convex_cover::testing {
namespace {

std::vector<PlainCover> coversOn(unsigned threads, const Scene& scene,
                                 const CoverOptions& options) {
  Shapes shapes;
  shapes.addAll(std::vector<std::span<const Point>>(scene.begin(), scene.end()), {threads});
  return plain(cover(shapes, options, {threads, [](double /*done*/) { return true; }}));
}

TEST(Threads, DoNotChangeTheResult) {
  std::vector<std::uint32_t> groups(30000);
  for (std::size_t i = 0; i < groups.size(); ++i) groups[i] = i % 2 == 0 ? 0 : i % 100;
  for (const std::string_view family : {"town", "flood", "harvest"}) {
    const Scene scene = familyScene(family, "plain", groups.size());
    for (const CoverOptions& options :
         {CoverOptions{}, {.gap = 0.01, .margin = 0.02, .segments = 1, .groups = groups}}) {
      const auto expected = coversOn(1, scene, options);
      EXPECT_TRUE(coversOn(2, scene, options) == expected) << family;
      EXPECT_TRUE(coversOn(8, scene, options) == expected) << family;
    }
  }
}

TEST(Threads, DoNotChangeTheMerges) {
  const Shapes shapes = shapesOf(familyScene("flood", "plain", 10000));
  for (const CoverShape shape : {CoverShape::kHull, CoverShape::kBox}) {
    const CoverOptions options{.recordMerges = true, .shape = shape};
    EXPECT_TRUE(std::ranges::equal(
        cover(shapes, options, {1}).merges(), cover(shapes, options, {4}).merges(),
        [](Merge a, Merge b) { return a.first == b.first && a.second == b.second; }));
  }
}

TEST(Threads, DoNotChangeTheNumberOfSeparatorsOrFaults) {
  for (const auto& [run, family, shapes] : {std::tuple{"separators", "town", 50000},
                                            {"separators", "rows", 3000},
                                            {"check-hulls", "town", 50000}}) {
    const PreparedRun prepared(run, familyNamed(family), familyScene(family, "plain", shapes));
    EXPECT_EQ(prepared({}, 1), prepared({}, 4)) << run << ' ' << family;
  }
}

TEST(Threads, ProgressRisesToOneOnTheCallersThread) {
  const std::thread::id caller = std::this_thread::get_id();
  std::vector<double> reports;
  cover(shapesOf(familyScene("slivers", "plain", 30000)), {},
        {4, [&](double done) {
           EXPECT_EQ(std::this_thread::get_id(), caller);
           reports.push_back(done);
           return true;
         }});
  EXPECT_TRUE(std::ranges::is_sorted(reports));
  EXPECT_EQ(reports.front(), 0);
  EXPECT_EQ(reports.back(), 1);
  EXPECT_TRUE(std::ranges::any_of(reports, [](double done) { return done > 0.7 && done < 0.85; }));
}

TEST(Threads, CancelStopsEveryPhaseAtOnce) {
  const Shapes shapes = shapesOf(familyScene("slivers", "plain", 30000));
  for (const double stopAt : {0.0, 0.3, 0.75, 0.9, 1.0}) {
    int refusals = 0;
    const auto progress = [&](double done) { return done < stopAt || ++refusals == 0; };
    EXPECT_THROW(cover(shapes, {}, {4, progress}), Cancelled);
    EXPECT_EQ(refusals, 1);
  }
}

TEST(Threads, AFailureInANestedTaskReachesTheCaller) {
  detail::ThreadTeam team({4});
  const auto inner = [](std::size_t index, unsigned /*worker*/) {
    if (index == 50) throw std::bad_alloc();
  };
  EXPECT_THROW(team.forEach(100, [&](std::size_t count, unsigned) { team.forEach(count, inner); }),
               std::bad_alloc);
}

}  // namespace
}  // namespace convex_cover::testing
