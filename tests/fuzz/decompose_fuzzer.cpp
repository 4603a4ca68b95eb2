// Four bytes choose the distortion, the tolerance, the margin and the cap. Then three make a
// vertex: x, y, and flags that start a ring or a figure, choose its kind, or move x by one double.
// Tolerances are eighths of the grid, so they often tie with half the width of a gap.
#include <cmath>
#include <cstdlib>
#include <iostream>

#include "core/decompose/cell_judge.h"
#include "core/decompose/piece_judge.h"

extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, std::size_t size) {
  using namespace convex_cover;
  using namespace convex_cover::testing;
  constexpr std::size_t kMostBytes = 4 + 3 * 24;  // The judge is slow.
  if (size < 4 || size > kMostBytes) return 0;
  Random random(data[0]);
  const Distortion distortion = data[0] < 160 ? Distortion{1, {0, 0}} : Distortion::random(random);
  PieceScene scene;
  scene.tolerance = data[1] < 64    ? 0
                    : data[1] < 240 ? data[1] % 32 / 8.0 * distortion.scale
                                    : HUGE_VAL;
  if (data[3] % 8 == 0) scene.tileVertices = 1 + data[3] / 8;
  scene.segments = data[2] % 2 + 1;
  if (data[3] >= 192) scene.maxCorners = 3 + data[3] % 4;
  const double margin = data[2] < 208 ? 0 : (data[2] % 16 + 1) / 8.0 * distortion.scale;

  Figure* figure = nullptr;
  for (std::size_t i = 4; i + 3 <= size; i += 3) {
    const unsigned flags = data[i + 2];
    if (figure == nullptr || flags % 8 == 0) {
      const bool isClear = flags / 8 % 4 == 3;
      figure = &(isClear ? scene.keepClear : scene.shapes).emplace_back();
      *figure = {{{}}, flags / 32 % 2 == 0, isClear || flags / 8 % 4 == 2 ? 0 : margin};
    } else if (flags % 16 == 1 && figure->isPolygon) {
      figure->rings.emplace_back();
    }
    Point p = distortion(Point{data[i] % 16 - 8.0, data[i + 1] % 16 - 8.0});
    if (flags >= 240 && p.x != 0) p.x = std::nextafter(p.x, HUGE_VAL);
    figure->rings.back().push_back(p);
  }
  const std::string complaint =
      data[1] % 8 == 7 ? judgeCells(scene) : judgeDecompose(scene, random);
  if (complaint.empty()) return 0;
  std::cerr << complaint << '\n' << scene.text() << '\n';
  std::abort();
}
