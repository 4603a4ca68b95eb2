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
      if (isPulsing_) tell("pulse");
    }
  }).detach();
}

void Channel::listen() {
  std::string line;
  std::size_t awaited = 0;  // The bytes that are left of a block.
  std::string buffer(1 << 18, '\0');
  while (true) {
    const auto size = read(input_, buffer.data(), buffer.size());
    if (size < 0 && errno == EINTR) continue;
    if (size <= 0) break;
    for (std::string_view rest(buffer.data(), size); !rest.empty();) {
      const bool isBlock = awaited > 0;
      const std::string_view piece = rest.substr(0, isBlock ? awaited : rest.find('\n'));
      line += piece;
      rest.remove_prefix(piece.size());
      if (isBlock) {
        awaited -= piece.size();
      } else if (rest.empty()) {
        break;
      } else {
        rest.remove_prefix(1);
        if (line.starts_with('#')) {
          awaited = std::stoull(line.substr(1));
          line.clear();
          line.reserve(awaited);
        }
      }
      if (awaited > 0) continue;
      const std::lock_guard lock(receiving_);
      lines_.push_back(std::exchange(line, {}));
      arrived_.notify_one();
    }
  }
  interruption::request();
  const std::lock_guard lock(receiving_);
  isClosed_ = true;
  arrived_.notify_one();
}

void Channel::send(const Json& message) {
  const std::string line = message.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
  const std::lock_guard lock(sending_);
  put(line);
}

void Channel::sendBlock(std::string_view bytes) {
  const std::lock_guard lock(sending_);
  put('#' + std::to_string(bytes.size()) + '\n');
  put(bytes);
}

void Channel::put(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto size = write(output_, bytes.data(), std::min<std::size_t>(bytes.size(), 1 << 20));
    if (size < 0 && errno != EINTR) return interruption::request();
    if (size > 0) bytes.remove_prefix(size);
  }
}

std::string Channel::receiveBlock() {
  std::unique_lock lock(receiving_);
  arrived_.wait(lock, [this] { return isClosed_ || !lines_.empty(); });
  if (lines_.empty()) throw Cancelled();
  std::string line = std::move(lines_.front());
  lines_.pop_front();
  return line;
}

}  // namespace convex_cover
