#pragma once

#include <chrono>
#include <condition_variable>
#include <future>
#include <mutex>

#include "layers/progress.h"

namespace convex_cover {

/// Fills batches on a second thread, if one is allowed, while this thread empties them in order.
/// produce(batch, pass) adds to `batch`, calls pass() whenever it is full, and must not use
/// `progress`. consume(batch) leaves the batch empty. An exception in either ends both.
template <class Batch, class Produce, class Consume>
void relay(Progress& progress, Produce produce, Consume consume) {
  Batch filling;
  if (progress.threads() == 1) {
    produce(filling, [&] { consume(filling); });
    return consume(filling);
  }

  Batch waiting;
  std::mutex mutex;
  std::condition_variable changed;
  bool isWaiting = false;
  bool isOver = false;
  const auto end = [&] {
    const std::lock_guard lock(mutex);
    isOver = true;
    changed.notify_one();
  };
  const auto pass = [&] {
    std::unique_lock lock(mutex);
    changed.wait(lock, [&] { return !isWaiting || isOver; });
    if (isOver) throw Cancelled();
    std::swap(filling, waiting);
    isWaiting = true;
    changed.notify_one();
  };
  struct AtExit {
    decltype(end)& action;
    ~AtExit() { action(); }
  };
  std::future<void> producer = std::async(std::launch::async, [&] {
    const AtExit ending{end};
    produce(filling, pass);
    pass();
  });
  const AtExit ending{end};  // Before the future waits for its thread.

  for (Batch working;;) {
    progress.report(0);
    std::unique_lock lock(mutex);
    changed.wait_for(lock, std::chrono::milliseconds(100), [&] { return isWaiting || isOver; });
    if (!isWaiting && isOver) break;
    if (!isWaiting) continue;
    std::swap(waiting, working);
    isWaiting = false;
    lock.unlock();
    changed.notify_one();
    consume(working);
  }
  producer.get();
}

}  // namespace convex_cover
