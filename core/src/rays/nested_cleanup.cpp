#include "rays/nested_cleanup.h"

namespace convex_cover::detail {
namespace {

template <class Chain>
bool mayMeet(const Outline<Chain>& hull, const Box& box) {
  // A box with no area would be a ring with repeated corners, which meets() does not take.
  if (box.minX == box.maxX || box.minY == box.maxY) return true;
  const std::array<Point, 5> corners{{{box.minX, box.minY},
                                      {box.maxX, box.minY},
                                      {box.maxX, box.maxY},
                                      {box.minX, box.maxY},
                                      {box.minX, box.minY}}};
  return meets(hull, outlineOf(Ring{corners.data(), 4, 2}));
}

}  // namespace

void findNested(Scene& scene, std::uint32_t cover, std::vector<Hit>& hits) {
  scene.partition().visit(cover, [&](const auto& hull) {
    const auto judge = [&](const Box& box) {
      if (contains(hull, box)) return Verdict::kInside;
      return mayMeet(hull, scene.padded(box)) ? Verdict::kMayMeet : Verdict::kMisses;
    };
    scene.search(cover, hull, judge, hits);
  });
}

}  // namespace convex_cover::detail
