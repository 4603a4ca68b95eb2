#include <convex_cover/cells.h>
#include <convex_cover/measures.h>
#include <gtest/gtest.h>

#include "core/decompose/cell_judge.h"
#include "core/decompose/piece_families.h"

namespace convex_cover::testing {
namespace {

Figure boxFigure(double x, double y, double side) {
  return {{{{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}}}};
}

TEST(Cells, KeepEveryGuaranteeOnRandomScenes) {
  Random random(testSeed());
  for (int round = 0; round < roundsOf(100); ++round) {
    const PieceScene scene = randomPieceScene(random);
    ASSERT_EQ(judgeCells(scene), "") << scene.text();
  }
}

TEST(Cells, TheJudgeFindsEachBrokenGuarantee) {
  const PieceScene yard{{boxFigure(4, 4, 2)}, 0, {boxFigure(0, 0, 10)}};
  const Cells cells = cellsOf(yard);
  EXPECT_EQ(cells.polygons.size(), 4U);
  EXPECT_EQ(judgeCells(yard, cells), "");
  PieceScene other = yard;
  other.shapes[0] = boxFigure(4, 4, 2.5);
  EXPECT_EQ(judgeCells(other, cells), "a cell overlaps what is blocked");
  EXPECT_EQ(judgeCells(yard, cellsOf(other)), "free space is in no cell");
  other = yard;
  other.shapes[0].margin = 0.5;
  EXPECT_EQ(judgeCells(other, cells), "a cell enters a margin");
  Cells unlinked = cells;
  unlinked.portals.pop_back();
  EXPECT_EQ(judgeCells(yard, unlinked), "the portals are not the shared edges");
}

TEST(Cells, ATolerancePaysForFewerCells) {
  PieceScene scene{{boxFigure(4, 4, 2)}, 0, {boxFigure(0, 0, 10)}};
  scene.shapes[0].margin = 1;
  EXPECT_GE(cellsOf(scene).polygons.size(), 20U);
  scene.tolerance = 0.5;
  EXPECT_LE(cellsOf(scene).polygons.size(), 6U);
  EXPECT_EQ(judgeCells(scene), "");
}

TEST(Cells, ThreadsChangeNothing) {
  Random random(1);
  const PieceScene scene = pieceFamilies()[0].make(1000, random);
  const Cells one = cellsOf(scene, {1});
  const Cells three = cellsOf(scene, {3});
  ASSERT_EQ(one.regionOf, three.regionOf);
  for (std::size_t i = 0; i < one.polygons.size(); ++i) {
    ASSERT_EQ(copyOf(one.polygons.vertices(i)), copyOf(three.polygons.vertices(i)));
  }
}

}  // namespace
}  // namespace convex_cover::testing
