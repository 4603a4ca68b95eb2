#pragma once

#include <cstdint>
#include <vector>

#include "mesh/keep_clear.h"
#include "mesh/tolerance.h"

namespace convex_cover::detail::decomposing {

using namespace meshing;

/// What the pieces of one cover must meet.
struct Limits {
  ToleranceProof tolerance;
  const KeepClear* keepClear;  ///< May be null.
  std::size_t maxCorners;
};

/// Says which free triangles a piece may take, and remembers it while they are flipped.
class FreeSpace {
 public:
  FreeSpace(Mesh& mesh, Limits& limits, Pace& pace);

  bool allows(Id half) {
    if (verdicts_[half] == kUnknown) setVerdict(half, judge(half));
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

  Verdict judge(Id half);
  void setVerdict(Id half, Verdict verdict);

  Mesh& mesh_;
  Limits& limits_;
  Pace& pace_;
  std::vector<Id> anchors_;   ///< See ToleranceProof.
  Buffer<Verdict> verdicts_;  ///< For each half-edge.
  std::vector<Flip> flips_;
};

}  // namespace convex_cover::detail::decomposing
