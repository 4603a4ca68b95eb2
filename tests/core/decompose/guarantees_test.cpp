#include <gtest/gtest.h>

#include "core/decompose/piece_judge.h"

namespace convex_cover::testing {
namespace {

TEST(Pieces, KeepEveryGuaranteeOnRandomScenes) {
  Random random(testSeed());
  for (int round = 0; round < 400; ++round) {
    const PieceScene scene = randomPieceScene(random);
    ASSERT_EQ(judgeDecompose(scene, random), "") << scene.text();
  }
}

}  // namespace
}  // namespace convex_cover::testing
