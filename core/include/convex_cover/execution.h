#pragma once

#include <exception>
#include <functional>

namespace convex_cover {

/// How a long computation runs. No result depends on it.
struct Execution {
  /// The most threads to use, the caller's included; 0 means one for each processor.
  unsigned threads = 1;

  /// Receives the fraction done, which never falls, several times a second and only on the
  /// calling thread. Return false to stop: the computation then throws Cancelled.
  std::function<bool(double)> progress = {};
};

class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "cancelled"; }
};

}  // namespace convex_cover
