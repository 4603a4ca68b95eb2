#include "decompose/piece_set.h"

#include <algorithm>

namespace convex_cover::detail::decomposing {

PieceSet::PieceSet(const Mesh& mesh, std::size_t maxCorners, Pace& pace)
    : mesh_(mesh),
      pace_(pace),
      maxCorners_(maxCorners),
      parents_(mesh.size(), kNone),
      links_(mesh.size()),
      cornerCounts_(maxCorners < mesh.vertices.size() ? mesh.size() : 0, 3) {
  for (Id half = 0; half < mesh.size(); ++half) {
    if (!mesh.isFilled(half)) continue;
    links_[half] = {mesh.next(half), mesh.previous(half)};
    parents_[half] = std::min({half, next(half), previous(half)});
    size_ += parents_[half] == half ? 1 : 0;
  }
}

Id PieceSet::pieceOf(Id half) {
  if (!isTaken(half)) return kNone;
  while (parents_[half] != half) half = parents_[half] = parents_[parents_[half]];
  return half;
}

int PieceSet::turnAfter(Id boundary) const {
  return orient(mesh_.from(boundary), mesh_.to(boundary), mesh_.to(next(boundary)));
}

void PieceSet::set(Id& slot, Id value) {
  oldValues_.emplace_back(&slot, slot);
  slot = value;
}

void PieceSet::link(Id first, Id second) {
  unlink(first);
  set(links_[first].next, second);
  set(links_[second].previous, first);
  if (!cornerCounts_.empty() && turnAfter(first) != 0) ++cornersGained_;
  changed_.push_back(first);
}

void PieceSet::unlink(Id boundary) {
  if (!cornerCounts_.empty() && isBoundary(boundary) && turnAfter(boundary) != 0) --cornersGained_;
  set(links_[boundary].next, kNone);
}

/// Removes an edge that has a boundary on both sides.
void PieceSet::glue(Id half) {
  const Links own = links_[half];
  const Links other = links_[twin(half)];
  absorbed_.push_back(pieceOf(twin(half)));
  if (own.previous != twin(half)) link(own.previous, other.next);
  if (own.next != twin(half)) link(other.previous, own.next);
  unlink(half);
  unlink(twin(half));
}

/// Adds a free triangle, whose half-edge's twin bounds the growing piece.
bool PieceSet::take(Id half, FreeSpace& space) {
  if (!space.allows(half)) return false;
  for (const Id side : mesh_.triangle(half)) {
    set(parents_[side], absorbed_.front());
    link(side, mesh_.next(side));
  }
  glue(twin(half));
  return true;
}

void PieceSet::joinIfConvex(Id half) {
  for (const Id side : {half, twin(half)}) {
    if (orient(mesh_.from(previous(side)), mesh_.from(side), mesh_.to(next(twin(side)))) < 0)
      return;
  }
  absorbed_.assign({pieceOf(half)});
  changed_.clear();
  glue(half);
  if (!commit()) rollBack();
}

bool PieceSet::merge(Id half, Id other, FreeSpace& space, std::ptrdiff_t& steps) {
  absorbed_.assign({pieceOf(half)});
  changed_.clear();
  if (other == twin(half)) {
    glue(half);
  } else if (take(twin(half), space)) {
    const auto [base, toApex, fromApex] = mesh_.triangle(twin(half));
    absorbed_.push_back(pieceOf(other));
    link(toApex, next(other));
    link(other, fromApex);
  } else {
    return false;
  }
  if (makeConvex(space, steps) && commit()) {
    space.keepFlips();
    return true;
  }
  rollBack();
  space.undoFlips();
  return false;
}

/// Fills the notch at each right turn. All that it adds lies in the hull of what it had, and a
/// connected set with no right turn is convex.
bool PieceSet::makeConvex(FreeSpace& space, std::ptrdiff_t& steps) {
  for (std::size_t i = 0; i < changed_.size(); ++i) {
    const Id half = changed_[i];
    if (!isBoundary(half) || (next(half) != twin(half) && turnAfter(half) >= 0)) continue;
    pace_.step();
    if (--steps < 0) return false;
    if (isTaken(twin(half))) {
      glue(half);
      continue;
    }
    const auto flip = [&](Id side) {
      --steps;
      space.flip(side);
    };
    mesh_.tightenFan(
        twin(half), [&](Id side) { return !isTaken(side); }, flip, fan_);
    for (const Id side : fan_) {
      --steps;
      if (!take(side, space)) return false;
    }
  }
  return true;
}

/// Returns false if the piece is over the cap.
bool PieceSet::commit() {
  std::ranges::sort(absorbed_);
  absorbed_.erase(std::unique(absorbed_.begin(), absorbed_.end()), absorbed_.end());
  if (!cornerCounts_.empty()) {
    std::size_t corners = cornersGained_;
    for (const Id piece : absorbed_) corners += cornerCounts_[piece];
    if (corners > maxCorners_) return false;
    cornerCounts_[absorbed_.front()] = corners;
  }
  for (const Id piece : absorbed_) parents_[piece] = absorbed_.front();
  size_ -= absorbed_.size() - 1;
  oldValues_.clear();
  cornersGained_ = 0;
  return true;
}

void PieceSet::rollBack() {
  for (; !oldValues_.empty(); oldValues_.pop_back()) {
    *oldValues_.back().first = oldValues_.back().second;
  }
  cornersGained_ = 0;
}

}  // namespace convex_cover::detail::decomposing
