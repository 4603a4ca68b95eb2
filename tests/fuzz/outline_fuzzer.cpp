// Five bytes choose the limits and the tool. Then three make a vertex: x, y, and flags that start a
// figure, choose its kind and its layer, or move x by one double.
#include <cmath>
#include <cstdlib>
#include <iostream>

#include "core/outline/outline_judge.h"

extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, std::size_t size) {
  using namespace convex_cover;
  using namespace convex_cover::testing;
  if (size < 8 || size > 5 + 3 * 24) return 0;  // The judge is slow.
  OutlineScene scene{{}, {.segments = 1}};
  if (data[0] < 224) scene.limits.maxTotalCorners = 3 + data[0] % 16;
  if (data[1] >= 192) scene.limits.tolerance = data[1] % 32 / 8.0;
  if (data[2] >= 192) scene.limits.gap = data[2] % 16 / 4.0;
  if (data[2] < 32) scene.limits.maxOutlines = 1 + data[2] % 2;
  if (data[3] >= 192) scene.step.x = scene.step.y = std::ldexp(1, -(data[3] % 6));
  scene.isFence = data[4] % 4 == 0;
  scene.limits.allowHoles = data[4] % 4 == 1;
  if (data[4] % 8 == 4) scene.home = Point{0.5, 0.25};
  const double margin = data[4] < 208 ? 0 : data[4] % 5 / 4.0;

  Figure* figure = nullptr;
  for (const unsigned char* byte = data + 5; byte + 3 <= data + size; byte += 3) {
    const unsigned layer = byte[2] / 4 % 8;
    if (figure == nullptr || byte[2] % 4 == 0) {
      const bool isBoundary = layer == 6 && scene.isFence;
      figure = &(isBoundary   ? scene.boundary
                 : layer == 7 ? scene.keepClear
                              : scene.shapes)
                    .emplace_back();
      *figure = {{{}}, isBoundary || byte[2] / 32 % 2 == 0, layer < 6 ? margin : 0};
    }
    const double x = byte[0] % 16 - 8.0;
    figure->rings[0].push_back(
        {byte[2] >= 240 && x != 0 ? std::nextafter(x, 9) : x, byte[1] % 16 - 8.0});
  }
  Random random(data[0]);
  const std::string breach = scene.shapes.empty() ? "" : judgeOutlineScene(scene, random);
  if (breach.empty()) return 0;
  std::cerr << breach << '\n' << scene.text() << '\n';
  std::abort();
}
