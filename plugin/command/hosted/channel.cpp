#include "command/hosted/channel.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <thread>
#include <utility>

#include "command/interruption.h"

namespace convex_cover {

Channel& Channel::open() {
  static auto* const channel = new Channel;  // Its threads last as long as the process.
  return *channel;
}

Channel::Channel() : input_(dup(0)), output_(dup(1)) {
  // No library may touch the streams. On Windows, one that loads while its standard input is being
  // read waits for that read to end.
#ifdef _WIN32
  dup2(::open("NUL", O_RDONLY), 0);
#else
  dup2(::open("/dev/null", O_RDONLY), 0);
#endif
  dup2(2, 1);
  std::thread([this] { listen(); }).detach();
  std::thread([this] {
    while (true) {
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
      tell("pulse");
    }
  }).detach();
}

void Channel::listen() {
  std::string line;
  std::string block(1 << 16, '\0');
  while (true) {
    const auto size = read(input_, block.data(), block.size());
    if (size < 0 && errno == EINTR) continue;
    if (size <= 0) break;
    std::string_view rest(block.data(), size);
    for (std::size_t end = 0; (end = rest.find('\n')) != rest.npos; rest.remove_prefix(end + 1)) {
      const std::lock_guard lock(receiving_);
      lines_.push_back(std::exchange(line, {}).append(rest.substr(0, end)));
      arrived_.notify_one();
    }
    line += rest;
  }
  interruption::request();
  const std::lock_guard lock(receiving_);
  isClosed_ = true;
  arrived_.notify_one();
}

void Channel::send(const Json& message) {
  const std::string line = message.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
  const std::lock_guard lock(sending_);
  for (std::string_view rest = line; !rest.empty();) {
    const auto size = write(output_, rest.data(), std::min<std::size_t>(rest.size(), 1 << 20));
    if (size < 0 && errno != EINTR) return interruption::request();
    if (size > 0) rest.remove_prefix(size);
  }
}

Json Channel::receive() {
  std::unique_lock lock(receiving_);
  arrived_.wait(lock, [this] { return isClosed_ || !lines_.empty(); });
  if (lines_.empty()) throw Cancelled();
  const std::string line = std::move(lines_.front());
  lines_.pop_front();
  return Json::parse(line);
}

}  // namespace convex_cover
