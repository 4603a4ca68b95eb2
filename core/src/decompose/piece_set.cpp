#include "decompose/piece_set.h"

#include <algorithm>

namespace convex_cover::detail::decomposing {

PieceSet::PieceSet(const Mesh& mesh, std::size_t maxCorners, Pace& pace)
    : mesh_(mesh),
      pace_(pace),
      maxCorners_(maxCorners),
      parents_(mesh.size(), kNone),
      links_(mesh.size()),
      cornerCounts_(maxCorners < mesh.vertices.size() ? mesh.size() : 0) {
  for (Id half = 0; half < mesh.size(); ++half) {
    if (mesh.isFilled(half) && !isTaken(half)) addTriangle(half);
  }
}

void PieceSet::addTriangle(Id half) {
  const auto [a, b, c] = mesh_.triangle(half);
  links_[a] = {b, c};
  links_[b] = {c, a};
  links_[c] = {a, b};
  parents_[a] = parents_[b] = parents_[c] = half;
  if (!cornerCounts_.empty()) cornerCounts_[half] = 3;
  ++size_;
}

void PieceSet::split(std::span<const Id> triangles, std::size_t replaced) {
  for (const Id half : triangles) addTriangle(half);
  size_ -= replaced;
}

std::vector<Id> PieceSet::boundaries() {
  std::vector<Id> firsts;
  std::vector<bool> isSeen(mesh_.size());
  for (Id half = 0; half < mesh_.size(); ++half) {
    if (!isBoundary(half) || isSeen[pieceOf(half)]) continue;
    isSeen[pieceOf(half)] = true;
    firsts.push_back(half);
  }
  return firsts;
}

void PieceSet::listCorners(Id boundary, std::vector<Point>& corners) const {
  corners.clear();
  Id half = boundary;
  do {
    if (turnAfter(half) != 0) corners.push_back(mesh_.to(half));
    half = next(half);
  } while (half != boundary);
  std::ranges::rotate(corners, std::min_element(corners.begin(), corners.end()));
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
  std::size_t cornersLost = 2;
  for (const Id side : {half, twin(half)}) {
    const int turn =
        orient(mesh_.from(previous(side)), mesh_.from(side), mesh_.to(next(twin(side))));
    if (turn < 0) return;
    if (turn == 0) ++cornersLost;
  }
  const Id kept = pieceOf(half);
  const Id absorbed = pieceOf(twin(half));
  if (!cornerCounts_.empty()) {
    const std::size_t corners = cornerCounts_[kept] + cornerCounts_[absorbed] - cornersLost;
    if (corners > maxCorners_) return;
    cornerCounts_[kept] = corners;
  }
  for (const Id side : {half, twin(half)}) {
    links_[previous(side)].next = next(twin(side));
    links_[next(twin(side))].previous = previous(side);
  }
  links_[half] = links_[twin(half)] = {};
  parents_[absorbed] = kept;
  --size_;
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
