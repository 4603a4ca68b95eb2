#include "tiles/tiling.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "support/scene.h"

namespace convex_cover::testing {
namespace {

TEST(TileJoiner, KeepsTheTilesOrderAndFlagsOnlyWhatMayMeet) {
  const Shapes shapes =
      shapesOf({{{0, 0}}, {{1, 0}, {5, 0}}, {{5, 0}}, {{8, 0}}, {{20, 0}}, {{21, 0}}});
  std::array<std::uint32_t, 3> arrival{0, 1, 2};
  do {
    detail::TileJoiner joiner(arrival.size(), shapes.size());
    for (const std::uint32_t tile : arrival) {
      detail::Atoms atoms;
      atoms.resize(2);
      for (const std::uint32_t i : {0, 1}) {
        atoms.leaves[i] = 2 * tile + i;
        atoms.setRing(i, shapes.rings()[2 * tile + i]);
      }
      joiner.add(tile, atoms, tile != 2);
    }
    detail::ThreadTeam team({});
    const detail::Seams seams = std::move(joiner).finish(0, team);
    EXPECT_TRUE(std::ranges::equal(seams.atoms.leaves, std::array{0U, 1U, 2U, 3U, 4U, 5U}));
    EXPECT_TRUE(std::ranges::equal(seams.isSuspect, std::array{0, 1, 1, 0, 1, 1}));
  } while (std::next_permutation(arrival.begin(), arrival.end()));
}

}  // namespace
}  // namespace convex_cover::testing
