// Two bytes choose the distortion and the margin. Then three make a point: x, y, and flags that
// make it a place, start a ring, a line, a polygon or the boundary, or move x by one double.
#include <cmath>
#include <cstdlib>
#include <iostream>

#include "core/route/route_judge.h"

extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, std::size_t size) {
  using namespace convex_cover;
  using namespace convex_cover::testing;
  constexpr std::size_t kMostBytes = 2 + 3 * 32;  // The judge is slow.
  if (size < 2 || size > kMostBytes) return 0;
  Random random(data[0]);
  Distortion distortion = data[0] < 160 ? Distortion{1, {0, 0}} : Distortion::random(random);
  distortion.scale = std::min(distortion.scale, 1e298);
  const double margin = data[1] < 224 ? 0 : (data[1] % 8 + 1) / 8.0 * distortion.scale;

  RouteScene scene{{}, {distortion(Point{0, 0})}};
  Figure* figure = nullptr;
  for (std::size_t i = 2; i + 3 <= size; i += 3) {
    const unsigned flags = data[i + 2];
    Point p = distortion(Point{data[i] % 16 - 8.0, data[i + 1] % 16 - 8.0});
    if (flags >= 240 && p.x != 0) p.x = std::nextafter(p.x, HUGE_VAL);
    if (flags % 8 == 7) {
      scene.places.push_back(p);
      continue;
    }
    if (figure == nullptr || flags % 8 == 0) {
      const unsigned kind = flags / 8 % 8;
      figure = kind == 7 ? &scene.boundary.emplace() : &scene.obstacles.emplace_back();
      *figure = {{{}}, kind > 2, kind == 7 ? 0 : margin};
    } else if (flags % 16 == 1 && figure->isPolygon) {
      figure->rings.emplace_back();
    }
    figure->rings.back().push_back(p);
  }
  const std::string complaint = judgeRoutes(scene);
  if (complaint.empty()) return 0;
  std::cerr << complaint << '\n' << scene.text() << '\n';
  std::abort();
}
