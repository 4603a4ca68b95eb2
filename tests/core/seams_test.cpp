#include "tiles/seams.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "support/scene.h"

namespace convex_cover::testing {
namespace {

TEST(Seams, KeepTheTilesOrderAndFlagOnlyWhatMayMeet) {
  const Shapes shapes =
      shapesOf({{{0, 0}}, {{1, 0}, {5, 0}}, {{5, 0}}, {{8, 0}}, {{20, 0}}, {{21, 0}}});
  detail::MergeForest forest(shapes.size());
  for (std::uint32_t i = 0; i < shapes.size(); ++i) forest.plant(i, i);
  const std::vector<detail::TileCovers> tiles{
      {{0, 1}, {true, false}, {shapes.rings()[1]}, {0, 0, 5, 0}, true},
      {{2, 3}, {true, true}, {}, {5, 0, 8, 0}, true},
      {{4, 5}, {true, true}, {}, {20, 0, 21, 0}, false}};
  detail::ThreadTeam team({});
  const detail::Seams seams = joinTiles(tiles, shapes.rings(), forest, 0, team);
  EXPECT_TRUE(std::ranges::equal(seams.atoms.leaves, std::array{0U, 1U, 2U, 3U, 4U, 5U}));
  EXPECT_TRUE(std::ranges::equal(seams.isSuspect, std::array{0, 1, 1, 0, 1, 1}));
}

}  // namespace
}  // namespace convex_cover::testing
