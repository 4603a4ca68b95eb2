#include "rays/ray_shooting.h"

namespace convex_cover::detail {

void shootRay(Scene& scene, std::uint32_t cover, const Edge& edge, std::vector<Hit>& hits) {
  const std::array ends{edge.from, edge.to};
  const bool rises = edge.from.y <= edge.to.y;
  const auto judge = [&](const Box& bounds) {
    const Box box = scene.padded(bounds);
    const bool misses = orient(edge.from, edge.to, {rises ? box.minX : box.maxX, box.maxY}) < 0 ||
                        orient(edge.from, edge.to, {rises ? box.maxX : box.minX, box.minY}) > 0;
    return misses ? Verdict::kMisses : Verdict::kMayMeet;
  };
  scene.search(cover, outlineOf(ends), judge, hits);
}

}  // namespace convex_cover::detail
