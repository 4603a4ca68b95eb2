#pragma once

#include <chrono>
#include <condition_variable>
#include <future>
#include <mutex>

#include "support/progress.h"

namespace convex_cover {

enum class InBackground { kProducer, kConsumer };

/// Fills batches on one thread while another empties them in order, if two are allowed.
/// produce(batch, pass) adds to `batch`, and calls pass() whenever it is full. consume(batch)
/// leaves it empty. The one in the background must not use `progress`. An exception ends both.
template <class Batch, InBackground background = InBackground::kProducer>
void relay(Progress& progress, auto produce, auto consume) {
  Batch filling;
  if (progress.threads() == 1) {
    produce(filling, [&] { consume(filling); });
    return consume(filling);
  }

  struct Abandoned {};
  Batch waiting;
  std::mutex mutex;
  std::condition_variable changed;
  bool isWaiting = false;
  bool isOver = false;
  const auto pass = [&] {
    std::unique_lock lock(mutex);
    changed.wait(lock, [&] { return !isWaiting || isOver; });
    if (isOver) throw Abandoned();
    std::swap(filling, waiting);
    isWaiting = true;
    changed.notify_one();
  };
  const auto consumeAll = [&] {
    for (Batch working;;) {
      if (background == InBackground::kProducer) progress.report(0);
      std::unique_lock lock(mutex);
      changed.wait_for(lock, std::chrono::milliseconds(100), [&] { return isWaiting || isOver; });
      if (!isWaiting && isOver) return;
      if (!isWaiting) continue;
      std::swap(waiting, working);
      isWaiting = false;
      lock.unlock();
      changed.notify_one();
      consume(working);
    }
  };
  const auto play = [&](bool isProducer) {
    const std::shared_ptr<void> atExit(nullptr, [&](void*) {
      const std::lock_guard lock(mutex);
      isOver = true;
      changed.notify_one();
    });
    if (!isProducer) return consumeAll();
    try {
      produce(filling, pass);
      pass();
    } catch (const Abandoned&) {  // The consumer has failed, and its exception says why.
    }
  };
  auto other = std::async(std::launch::async, play, background == InBackground::kProducer);
  play(background == InBackground::kConsumer);
  other.get();
}

}  // namespace convex_cover
