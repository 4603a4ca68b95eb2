#include "decompose/free_space.h"

namespace convex_cover::detail::decomposing {

FreeSpace::FreeSpace(Mesh& mesh, Limits& limits, Pace& pace)
    : mesh_(mesh),
      limits_(limits),
      pace_(pace),
      verdicts_(mesh.size(), limits.tolerance.isZero() ? kRefused : kUnknown) {}

void FreeSpace::setVerdict(Id half, Verdict verdict) {
  for (const Id side : mesh_.triangle(half)) verdicts_[side] = verdict;
}

bool FreeSpace::refusesAtMost(std::size_t triangles) {
  for (Id half = 0; half < mesh_.size(); ++half) {
    if (!mesh_.isFree(half) || !mesh_.leadsTriangle(half)) continue;
    pace_.step();
    if (!allows(half) && triangles-- == 0) return false;
  }
  return true;
}

void FreeSpace::flip(Id half) {
  const Flip flip{half, verdicts_[half], verdicts_[twin(half)]};
  flips_.push_back(flip);
  mesh_.flip(half);
  const Verdict both = flip.left == kAllowed && flip.right == kAllowed ? kAllowed : kUnknown;
  setVerdict(half, both);
  setVerdict(twin(half), both);
}

void FreeSpace::undoFlips() {
  for (; !flips_.empty(); flips_.pop_back()) {
    const Flip flip = flips_.back();
    for (int turn = 0; turn < 3; ++turn) mesh_.flip(flip.half);
    setVerdict(flip.half, flip.left);
    setVerdict(twin(flip.half), flip.right);
  }
}

}  // namespace convex_cover::detail::decomposing
