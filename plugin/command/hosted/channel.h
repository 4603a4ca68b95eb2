#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>

#include "command/usage.h"

namespace convex_cover {

/// The talk with the program that started this one, in lines of JSON on the standard streams. The
/// host sends the job, and after that only answers. Closing the standard input cancels the run.
class Channel {
 public:
  /// Must throw.
  using Refusal = std::function<void(const std::string& cause)>;

  /// Takes both streams for good, and sends a "pulse" ten times a second, so that a host that waits
  /// for the next line can still hear of a cancel.
  static Channel& open();

  /// Sends {"event": name, …details}. Any thread may call it.
  void tell(const std::string& name, Json details = Json::object());

  /// The host's next line. Throws Cancelled once there is none to come.
  Json receive();

  /// The host answers {"answer": …}, or {"refusal": cause}.
  Json ask(const std::string& name, Json details, const Refusal& refuse = {});

 private:
  Channel();
  void listen();

  int input_;
  int output_;
  std::mutex sending_;
  std::mutex receiving_;
  std::condition_variable arrived_;
  std::deque<std::string> lines_;
  bool isClosed_ = false;
};

}  // namespace convex_cover
