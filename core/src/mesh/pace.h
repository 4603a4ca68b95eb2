#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <span>
#include <utility>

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
    team_.advance(takeDue());
    team_.poll();
  }

  /// Calls task(index, pace) on the threads, for tasks that are likely to take so many steps each.
  void fork(std::span<const std::size_t> steps,
            const std::function<void(std::size_t, Pace&)>& task) {
    if (steps.size() == 1) return task(0, *this);
    const std::size_t all = std::accumulate(steps.begin(), steps.end(), std::size_t{0});
    steps_ += all;
    const double rate = static_cast<double>(takeDue()) / static_cast<double>(all + 1);
    team_.forEach(steps.size(), [&](std::size_t i, unsigned /*worker*/) {
      Pace own(team_, static_cast<std::size_t>(rate * static_cast<double>(steps[i])), steps[i]);
      task(i, own);
    });
  }

  /// Spreads what is left of its share over so many steps, if they are more than it had guessed.
  void expect(std::size_t steps) {
    if (steps <= likelySteps_) return;
    units_ -= std::exchange(given_, 0);
    likelySteps_ = steps;
    steps_ = 0;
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
  /// Three quarters of the units go evenly over the likely steps, and the rest ever more slowly.
  std::size_t takeDue() {
    const double ratio = static_cast<double>(steps_) / static_cast<double>(likelySteps_ + 1);
    const double share = ratio < 1 ? 0.75 * ratio : 1 - 0.25 / ratio;
    const auto due = static_cast<std::size_t>(share * static_cast<double>(units_));
    return due - std::exchange(given_, due);
  }

  ThreadTeam& team_;
  std::size_t units_;
  std::size_t likelySteps_;
  std::size_t steps_ = 0;
  std::size_t given_ = 0;
};

}  // namespace convex_cover::detail::meshing
