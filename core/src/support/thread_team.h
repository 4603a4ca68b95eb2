#pragma once

#include <convex_cover/execution.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>
#include <thread>
#include <vector>

namespace convex_cover::detail {

/// The threads of one computation, with its progress and cancellation.
class ThreadTeam {
 public:
  explicit ThreadTeam(const Execution& execution);

  unsigned size() const { return size_; }

  /// Starts a phase that takes progress to `until` in `units` of advance(). Caller's thread only.
  void beginPhase(double until, std::size_t units);
  double phaseEnd() const { return until_; }
  void advance(std::size_t units) { done_.fetch_add(units, std::memory_order_relaxed); }

  /// Throws Cancelled once the work is to stop. Reports progress if on the caller's thread.
  void poll();

  /// For a computation within this one, which stops with it and reports no progress of its own.
  Execution nested() {
    return {size_, [this](double /*share*/) {
              poll();
              return true;
            }};
  }

  /// Runs task(index, worker) for each index below `count`, and rethrows the first exception.
  void forEach(std::size_t count, const std::function<void(std::size_t, unsigned)>& task);

  /// Runs task(begin, end) over slices that make up [0, count).
  template <class Task>
  void forSlices(std::size_t count, Task task) {
    if (count <= kSlice) return task(std::size_t{0}, count);
    forEach((count + kSlice - 1) / kSlice, [&](std::size_t slice, unsigned /*worker*/) {
      task(slice * kSlice, std::min(count, (slice + 1) * kSlice));
    });
  }

  /// forSlices() with task(begin, end, found), whose vectors are strung together in order.
  template <class Item, class Task>
  std::vector<Item> collect(std::size_t count, Task task) {
    std::vector<std::vector<Item>> slices(count / kSlice + 1);
    forSlices(count, [&](std::size_t begin, std::size_t end) {
      std::vector<Item> found;
      task(begin, end, found);
      slices[begin / kSlice] = std::move(found);
    });
    std::vector<Item> all;
    for (const auto& slice : slices) all.insert(all.end(), slice.begin(), slice.end());
    return all;
  }

  /// Less light work than this does not repay starting a thread.
  static constexpr std::size_t kSlice = 32768;

 private:
  std::function<bool(double)> progress_;
  unsigned size_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::atomic<bool> stopping_ = false;
  std::atomic<bool> busy_ = false;
  std::atomic<std::size_t> done_ = 0;
  std::size_t units_ = 1;
  double from_ = 0;
  double until_ = 0;
};

/// An execution for one step of a longer computation, which takes progress from `from` to `until`.
inline Execution stepOf(const Execution& whole, double from, double until) {
  if (!whole.progress) return whole;
  return {whole.threads, [&whole, from, until](double share) {
            return whole.progress(std::min(until, from + (until - from) * share));
          }};
}

/// Polls the team from an inner loop, once in many ticks. One for each thread.
class CancelPoller {
 public:
  explicit CancelPoller(ThreadTeam& team) : team_(&team) {}

  void tick() {
    if (++ticks_ % 8192 == 0) team_->poll();
  }

 private:
  ThreadTeam* team_;
  unsigned ticks_ = 0;
};

}  // namespace convex_cover::detail
