#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>

#include "command/hosted/encoding.h"

namespace convex_cover {

/// Lines of JSON to and from the program that started this one. hosted_job.h and package_jobs.h
/// say what they hold. A line such as #16 announces a block of that many bytes.
class Channel {
 public:
  /// Takes both standard streams for good, and starts the pulse.
  static Channel& open();

  /// Any thread may call it.
  template <class... Arguments>
  void tell(const std::string& call, const Arguments&... arguments) {
    send({{"tell", call}, {"arguments", Json::array_t{Json(arguments)...}}});
  }

  void sendBlock(std::string_view bytes);
  void setPulsing(bool isOn) { isPulsing_ = isOn; }

  /// The host's next line or block. Throws Cancelled once there is none to come.
  std::string receiveBlock();
  Json receive() { return Json::parse(receiveBlock()); }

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
  void put(std::string_view bytes);

  int input_;
  int output_;
  std::mutex sending_;
  std::mutex receiving_;
  std::condition_variable arrived_;
  std::deque<std::string> lines_;
  bool isClosed_ = false;
  std::atomic<bool> isPulsing_ = true;
};

}  // namespace convex_cover
