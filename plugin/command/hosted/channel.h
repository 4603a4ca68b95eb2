#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>

#include "command/hosted/encoding.h"

namespace convex_cover {

/// Lines of JSON to and from the program that started this one. hosted_job.h says what they hold.
class Channel {
 public:
  /// Takes both standard streams for good, and starts the pulse.
  static Channel& open();

  /// Any thread may call it.
  template <class... Arguments>
  void tell(const std::string& call, const Arguments&... arguments) {
    send({{"tell", call}, {"arguments", Json::array_t{Json(arguments)...}}});
  }

  /// The host's next line. Throws Cancelled once there is none to come.
  Json receive();

  /// Returns the answer, or throws qgis::Refusal.
  template <class... Arguments>
  Json ask(const std::string& call, const Arguments&... arguments) {
    send({{"ask", call}, {"arguments", Json::array_t{Json(arguments)...}}});
    Json reply = receive();
    if (reply.contains("refusal")) throw qgis::Refusal(reply["refusal"].get<std::string>());
    return std::move(reply.at("answer"));
  }

 private:
  Channel();
  void listen();
  void send(const Json& message);

  int input_;
  int output_;
  std::mutex sending_;
  std::mutex receiving_;
  std::condition_variable arrived_;
  std::deque<std::string> lines_;
  bool isClosed_ = false;
};

}  // namespace convex_cover
