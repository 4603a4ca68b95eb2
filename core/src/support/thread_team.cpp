#include "support/thread_team.h"

#include <chrono>
#include <future>
#include <mutex>
#include <system_error>
#include <vector>

namespace convex_cover::detail {

ThreadTeam::ThreadTeam(const Execution& execution)
    : progress_(execution.progress),
      size_(execution.threads != 0 ? execution.threads
                                   : std::max(1U, std::thread::hardware_concurrency())) {}

void ThreadTeam::beginPhase(double until, std::size_t units) {
  from_ = until_;
  until_ = std::max(until, from_);
  units_ = std::max<std::size_t>(units, 1);
  done_ = 0;
  poll();
}

void ThreadTeam::poll() {
  if (progress_ && std::this_thread::get_id() == caller_ && !stopping_) {
    const double share = static_cast<double>(done_) / static_cast<double>(units_);
    if (!progress_(std::min(until_, from_ + (until_ - from_) * share))) stopping_ = true;
  }
  if (stopping_) throw Cancelled();
}

void ThreadTeam::forEach(std::size_t count,
                         const std::function<void(std::size_t, unsigned)>& task) {
  std::atomic<std::size_t> next = 0;
  std::mutex failureMutex;
  std::exception_ptr failure;
  const auto guarded = [&](const auto& action) {
    try {
      action();
    } catch (const Cancelled&) {
      stopping_ = true;
    } catch (...) {
      const std::lock_guard lock(failureMutex);
      if (!failure) failure = std::current_exception();
      stopping_ = true;
    }
  };
  const auto work = [&](unsigned worker) {
    guarded([&] {
      for (std::size_t index = next++; index < count; index = next++) {
        poll();
        task(index, worker);
      }
    });
  };

  // A task that calls forEach again runs the inner tasks itself, unless it is the only one.
  const bool outermost = count > 1 && !busy_.exchange(true);
  std::vector<std::future<void>> helpers;
  guarded([&] {
    helpers.reserve(size_);
    try {
      for (unsigned worker = 1; outermost && worker < size_ && worker < count; ++worker) {
        helpers.push_back(std::async(std::launch::async, work, worker));
      }
    } catch (const std::system_error&) {
      // The system has no more threads to give: those that did start share the tasks.
    }
  });
  work(0);
  for (auto& helper : helpers) {
    while (helper.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
      guarded([&] { poll(); });
    }
  }
  if (outermost) busy_ = false;
  if (failure) std::rethrow_exception(failure);
  if (stopping_) throw Cancelled();
}

}  // namespace convex_cover::detail
