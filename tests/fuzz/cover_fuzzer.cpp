// Two bytes choose the gap and the seed. Then three make a vertex: x, y, and flags that start a
// shape or move x by one double.
#include <cmath>
#include <cstdlib>

#include "pipeline/pipeline.h"
#include "support/oracle.h"
#include "support/random_scenes.h"

extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, std::size_t size) {
  using namespace convex_cover;
  using namespace convex_cover::testing;
  if (size < 2) return 0;
  Random random(data[1]);
  const Distortion distortion = data[1] < 192 ? Distortion{1, {0, 0}} : Distortion::random(random);
  const double gap = data[0] < 192 ? 0 : (data[0] - 191) / 8.0 * distortion.scale;
  Scene scene;
  for (std::size_t i = 2; i + 3 <= size; i += 3) {
    if (scene.empty() || data[i + 2] % 2 == 0) scene.emplace_back();
    Point p = distortion(Point{data[i] % 64 - 32.0, data[i + 1] % 64 - 32.0});
    if (data[i + 2] >= 252) p.x = std::nextafter(p.x, HUGE_VAL);
    scene.back().push_back(p);
  }
  const std::vector<PlainCover> expected = oracle::cover(scene, gap);
  const Shapes shapes = shapesOf(scene);
  for (const detail::Tuning& tuning : tunings(random)) {
    if (plain(detail::runPipeline(shapes, {.gap = gap}, {}, tuning)) != expected) std::abort();
  }
  return 0;
}
