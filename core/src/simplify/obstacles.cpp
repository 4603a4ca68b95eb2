#include "simplify/obstacles.h"

#include <array>

#include "hull/convex_hull.h"
#include "hull/distance.h"

namespace convex_cover::detail::simplifying {

void Obstacles::reset(std::vector<Ring> rings, double clearance) {
  rings_ = std::move(rings);
  clearance_ = clearance;
  if (empty()) return;
  tree_.resize(rings_.size());
  for (std::size_t i = 0; i < rings_.size(); ++i) tree_.set(i, boxOf(outlineOf(rings_[i])));
  tree_.seal();
}

bool Obstacles::areClearOf(Point a, Point b, Point c) {
  if (empty()) return true;
  Box box = Box::of(a);
  box.include(Box::of(b));
  box.include(Box::of(c));
  Ring triangle{};
  return !tree_.any(box.reach(clearance_), [&](std::uint32_t i) {
    if (triangle.size == 0) {
      scratch_.clear();
      triangle = convexHull(std::array{a, b, c}, scratch_);
    }
    return areWithin(outlineOf(triangle), outlineOf(rings_[i]), clearance_);
  });
}

}  // namespace convex_cover::detail::simplifying
