#pragma once

#include <cstdint>
#include <vector>

#include "decompose/keep_clear.h"
#include "decompose/tolerance.h"

namespace convex_cover::detail::decomposing {

/// Says which free triangles a piece may take, and remembers it while they are flipped.
class FreeSpace {
 public:
  FreeSpace(Mesh& mesh, double tolerance, const KeepClear* keepClear, Pace& pace)
      : mesh_(mesh),
        proof_(mesh, tolerance, pace),
        keepClear_(keepClear),
        verdicts_(mesh.size(), tolerance > 0 ? kUnknown : kRefused) {}

  bool allows(Id half) {
    if (verdicts_[half] == kUnknown) {
      const bool isClear = keepClear_ == nullptr || !keepClear_->blocks(mesh_, half);
      setVerdict(half, isClear && proof_.holds(half) ? kAllowed : kRefused);
    }
    return verdicts_[half] == kAllowed;
  }

  void flip(Id half) {
    const Flip flip{half, verdicts_[half], verdicts_[twin(half)]};
    flips_.push_back(flip);
    mesh_.flip(half);
    const Verdict both = flip.left == kAllowed && flip.right == kAllowed ? kAllowed : kUnknown;
    setVerdict(half, both);
    setVerdict(twin(half), both);
  }

  void keepFlips() { flips_.clear(); }

  void undoFlips() {
    for (; !flips_.empty(); flips_.pop_back()) {
      const Flip flip = flips_.back();
      for (int turn = 0; turn < 3; ++turn) mesh_.flip(flip.half);
      setVerdict(flip.half, flip.left);
      setVerdict(twin(flip.half), flip.right);
    }
  }

 private:
  enum Verdict : std::uint8_t { kUnknown, kAllowed, kRefused };

  struct Flip {
    Id half;
    Verdict left;
    Verdict right;
  };

  void setVerdict(Id half, Verdict verdict) {
    for (const Id side : mesh_.triangle(half)) verdicts_[side] = verdict;
  }

  Mesh& mesh_;
  ToleranceProof proof_;
  const KeepClear* keepClear_;
  Buffer<Verdict> verdicts_;  ///< For each half-edge.
  std::vector<Flip> flips_;
};

}  // namespace convex_cover::detail::decomposing
