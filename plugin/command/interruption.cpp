#include "command/interruption.h"

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "ogr/scratch_folder.h"

namespace convex_cover::interruption {
namespace {

enum class Fate { kOpen, kEnding, kFinishing };
std::atomic<bool> requested = false;
std::atomic<Fate> fate = Fate::kOpen;

bool decide(Fate wanted) {
  Fate open = Fate::kOpen;
  return fate.compare_exchange_strong(open, wanted) || open == wanted;
}

void endIfStuck() {
  using std::chrono::milliseconds;
  while (!requested) std::this_thread::sleep_for(milliseconds(50));
  std::this_thread::sleep_for(milliseconds(400));
  if (!decide(Fate::kEnding)) return;
  ScratchFolder::removeAllBeforeExit();
  std::fputs("\nCancelled. No output was changed.\n", stderr);
  std::_Exit(kExitCode);
}

void onSignal(int number) {
  request();
  std::signal(number, onSignal);
}

void listenTo(int number) {
  if (std::signal(number, onSignal) == SIG_IGN && number != SIGINT) std::signal(number, SIG_IGN);
}

}  // namespace

void watch() {
  listenTo(SIGINT);
  listenTo(SIGTERM);
#ifdef _WIN32
  listenTo(SIGBREAK);
#else
  listenTo(SIGHUP);
  // These then become errors of the write that caused them.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
#endif
  std::thread(endIfStuck).detach();
}

void request() {
  requested = true;
}

bool isRequested() {
  return requested;
}

void ignore() {
  while (!decide(Fate::kFinishing)) std::this_thread::sleep_for(std::chrono::seconds(1));
}

}  // namespace convex_cover::interruption
