#pragma once

#include <optional>

#include "simplify/cycle_search.h"
#include "simplify/layout.h"

namespace convex_cover::detail::simplifying {

/// More than a cover meets, as a rule.
inline constexpr std::size_t kManyNeighbours = 32;

/// A large outline changes by a share of its corners at a time, so that the steps are few.
inline std::size_t stepFrom(std::size_t corners) {
  return corners > 32 ? corners / 8 : 1;
}

/// Draws an outline for one cover at a time. One for each thread.
class Fitter {
 public:
  Fitter(const Layout& layout, ThreadTeam& team) : layout_(layout), poller_(team) {}

  /// A ring that holds `hull` and is more than the gap from that boundary of every cover but
  /// `self`, both exactly; `hull` itself must be. Nothing if none is found within the goal. Valid
  /// until the next call.
  std::optional<Ring> fit(const Ring& hull, CornerGoal goal, Slot self, Boundary avoided);

  /// The covers that were in the way of the last fit, rising.
  const Slots& blockers() const { return blockers_; }

 private:
  std::optional<Ring> steer(const Ring& guide, CornerGoal goal, Slot self, Boundary avoided);
  std::optional<Ring> ringOf(const Cycle& cycle);
  bool isLongDetour(const Ring& ring);
  std::optional<Ring> thickened(const Ring& hull, double spacings);

  const Layout& layout_;
  CancelPoller poller_;
  Tangents tangents_;
  Obstacles obstacles_;
  CycleSearch search_;
  Ring hull_{};
  double addedArea_ = 0;            ///< By the last ring that steer() gave.
  bool wasLostToRounding_ = false;  ///< The last lines found made no ring that holds the hull.
  Slots blockers_;
  Slots near_;
  std::vector<Point> corners_;
  RingStore store_;
  RingStore thickStore_;
};

}  // namespace convex_cover::detail::simplifying
