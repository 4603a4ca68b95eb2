#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include "support/thread_team.h"

namespace convex_cover::detail::meshing {

/// Progress and cancellation for a task whose number of steps can only be guessed. It nears its
/// share of the phase as the steps go by, and gives the rest when it ends.
class Pace {
 public:
  Pace(ThreadTeam& team, std::size_t units, std::size_t likelySteps)
      : team_(team), units_(units), likelySteps_(likelySteps) {}
  Pace(const Pace&) = delete;
  Pace& operator=(const Pace&) = delete;
  ~Pace() { team_.advance(units_ - given_); }

  ThreadTeam& team() const { return team_; }

  /// Throws Cancelled.
  void step() {
    if (++steps_ % 4096 != 0) return;
    const double share = static_cast<double>(steps_) / static_cast<double>(steps_ + likelySteps_);
    const auto due = static_cast<std::size_t>(share * static_cast<double>(units_));
    team_.advance(due - given_);
    given_ = due;
    team_.poll();
  }

  /// A sort that can be cancelled.
  template <class Items, class Less = std::less<>>
  void sort(Items& items, Less isLess = {}) {
    CancelPoller poller(team_);
    std::sort(items.begin(), items.end(), [&](const auto& a, const auto& b) {
      poller.tick();
      return isLess(a, b);
    });
  }

 private:
  ThreadTeam& team_;
  std::size_t units_;
  std::size_t likelySteps_;
  std::size_t steps_ = 0;
  std::size_t given_ = 0;
};

}  // namespace convex_cover::detail::meshing
