// Counts steps, not seconds: predicate calls, circle tests and distances.
#include <gtest/gtest.h>

#include "core/decompose/piece_families.h"
#include "support/steps.h"

namespace convex_cover::testing {
namespace {

TEST(PieceGrowth, TenTimesTheInputTakesAtMostFifteenTimesTheSteps) {
  for (const PieceFamily& family : pieceFamilies()) {
    const auto stepsAt = [&](std::size_t size) {
      Random random(1);
      const PieceScene scene = family.make(size, random);
      detail::stepCount = 0;
      scene.decompose();
      return detail::stepCount;
    };
    // Large enough that both sizes are cut more than once, where either is.
    const std::size_t size = family.name == "coast" ? 3000 : 1500;
    EXPECT_LE(stepsAt(10 * size), 15 * stepsAt(size)) << family.name;
  }
}

}  // namespace
}  // namespace convex_cover::testing
