#pragma once

#include "simplify/obstacles.h"
#include "simplify/tangents.h"
#include "support/thread_team.h"

namespace convex_cover::detail::simplifying {

/// Lines in rising order within one lap, each with an allowed ear to the next: a polygon.
struct Cycle {
  std::vector<Tangent> lines;
  double addedArea = 0;
};

/// Which ears a search may use. If one is allowed, so is any between its two lines.
class Ears {
 public:
  Ears(const Tangents& tangents, Obstacles& obstacles, CancelPoller& poller)
      : tangents(tangents), obstacles_(obstacles), poller_(poller) {}

  /// No ear is larger: a long spike that slips between neighbours helps nobody.
  double largestArea() const { return 4 * tangents.area(); }

  bool hasObstacles() const { return !obstacles_.empty(); }

  bool allows(const Tangent& from, const Tangent& to, double mostArea) const {
    poller_.tick();
    if (Tangents::meetAtCorner(from, to)) return true;
    if (to.position - from.position >= tangents.lap()) return false;
    if (!(Tangents::earArea(from, to) <= mostArea)) return false;
    if (!hasObstacles() && !tangents.isNearOverflow()) return true;
    const Point apex = tangents.apex(from, to);
    return isInRange(apex) &&
           obstacles_.areClearOf(tangents.corner(lastCorner(from.position)), apex,
                                 tangents.corner(firstCorner(to.position)));
  }

  const Tangents& tangents;

 private:
  Obstacles& obstacles_;
  CancelPoller& poller_;
};

/// The line that follows line `index`.
inline Tangent lineAfter(const Cycle& cycle, std::size_t index, const Tangents& tangents) {
  return index + 1 < cycle.lines.size() ? cycle.lines[index + 1]
                                        : tangents.lapAfter(cycle.lines.front());
}

}  // namespace convex_cover::detail::simplifying
