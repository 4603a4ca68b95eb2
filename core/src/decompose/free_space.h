#pragma once

#include <cstdint>
#include <vector>

#include "decompose/limits.h"

namespace convex_cover::detail::decomposing {

/// Says which free triangles a piece may take, and remembers it while they are flipped.
class FreeSpace {
 public:
  FreeSpace(Mesh& mesh, Limits& limits, Pace& pace);

  bool allows(Id half) {
    if (verdicts_[half] == kUnknown)
      setVerdict(half, limits_.allows(mesh_, half) ? kAllowed : kRefused);
    return verdicts_[half] == kAllowed;
  }

  bool refusesAtMost(std::size_t triangles);

  void flip(Id half);
  void keepFlips() { flips_.clear(); }
  void undoFlips();

 private:
  enum Verdict : std::uint8_t { kUnknown, kAllowed, kRefused };

  struct Flip {
    Id half;
    Verdict left;
    Verdict right;
  };

  void setVerdict(Id half, Verdict verdict);

  Mesh& mesh_;
  Limits& limits_;
  Pace& pace_;
  Buffer<Verdict> verdicts_;  ///< For each half-edge.
  std::vector<Flip> flips_;
};

}  // namespace convex_cover::detail::decomposing
