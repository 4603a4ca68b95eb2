// Three bytes choose the gap, the seed and the tool. Then three make a vertex: x, y, and flags that
// start a shape or move x by one double.
#include <cmath>
#include <cstdlib>

#include "support/judges.h"

extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, std::size_t size) {
  using namespace convex_cover;
  using namespace convex_cover::testing;
  if (size < 3) return 0;
  Random random(data[1]);
  const Distortion distortion = data[1] < 192 ? Distortion{1, {0, 0}} : Distortion::random(random);
  // Eighths, so that the gap often ties with a distance on the grid.
  const CoverOptions options{.gap = data[0] < 128 ? 0 : (data[0] % 64 + 1) / 8.0 * distortion.scale,
                             .recordMerges = data[2] % 4 == 2,
                             .shape = data[2] < 192 ? CoverShape::kHull : CoverShape::kBox};
  Scene scene;
  for (std::size_t i = 3; i + 3 <= size; i += 3) {
    if (scene.empty() || data[i + 2] % 2 == 0) scene.emplace_back();
    Point p = distortion(Point{data[i] % 64 - 32.0, data[i + 1] % 64 - 32.0});
    if (data[i + 2] >= 252) p.x = std::nextafter(p.x, HUGE_VAL);
    scene.back().push_back(p);
  }
  const auto middle = scene.begin() + scene.size() / 2;
  const std::string complaint =
      data[2] % 4 == 0 ? judgeNearPairs(trueCovers(scene), options.gap, random)
      : data[2] % 4 == 1
          ? judgeCheck({scene.begin(), middle}, {middle, scene.end()}, options, {}, random)
          : judgeCover(scene, options, random);
  if (!complaint.empty()) std::abort();
  return 0;
}
