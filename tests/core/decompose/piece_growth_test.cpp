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
    EXPECT_LE(stepsAt(15'000), 15 * stepsAt(1'500)) << family.name;
  }
}

}  // namespace
}  // namespace convex_cover::testing
