#include "merging/partition.h"

#include "hull/convex_hull.h"

namespace convex_cover::detail {

void Partition::start(Atoms& atoms) {
  atoms_ = &atoms;
  sets_.reset(atoms.size(), [&](std::size_t i) { return atoms.rings[i].size; });
  slot_.assign(atoms.size(), kNoHull);
}

void Partition::finish(RingStore& store) {
  std::size_t kept = 0;
  for (std::uint32_t i = 0; i < size(); ++i) {
    if (!sets_.isRoot(i)) continue;
    if (hasGrown(i)) {
      atoms_->setRing(kept, hulls_[slot_[i]].writeTo(store));
      releaseHull(i);
    } else {
      atoms_->rings[kept] = atom(i);
      atoms_->boxes.set(kept, boxOfAtom(i));
    }
    atoms_->leaves[kept++] = atoms_->leaves[i];
  }
  atoms_->resize(kept);
}

UnionFind::Roots Partition::merge(std::uint32_t a, std::uint32_t b) {
  log_.join(atoms_->leaves[a], atoms_->leaves[b]);
  const UnionFind::Roots roots = sets_.unite(coverOf(a), coverOf(b));
  newEdges_.clear();
  Hull& hull = growableHull(roots.heavy);
  visit(roots.light, [&](const auto& outline) { hull.merge(outline, newEdges_); });
  if (hasGrown(roots.light)) releaseHull(roots.light);
  return roots;
}

void Partition::swallow(std::uint32_t a, std::uint32_t b) {
  const std::uint32_t cover = coverOf(a);
  if (!isLone(b) || sets_.weight(cover) < sets_.weight(b)) {
    merge(a, b);
    return;
  }
  log_.join(atoms_->leaves[a], atoms_->leaves[b]);
  sets_.unite(cover, b);
  newEdges_.clear();
}

Hull& Partition::growableHull(std::uint32_t cover) {
  return hasGrown(cover) ? hulls_[slot_[cover]] : newHull(cover, atom(cover));
}

Hull& Partition::newHull(std::uint32_t cover, const Ring& ring) {
  if (freeSlots_.empty()) {
    freeSlots_.push_back(hulls_.size());
    hulls_.emplace_back();
  }
  slot_[cover] = freeSlots_.back();
  freeSlots_.pop_back();
  hulls_[slot_[cover]].assign(ring, flatChain_);
  return hulls_[slot_[cover]];
}

void Partition::releaseHull(std::uint32_t cover) {
  hulls_[slot_[cover]].release();
  freeSlots_.push_back(std::exchange(slot_[cover], kNoHull));
}

Buffer<Point> Partition::takeCorners(std::uint32_t cover) {
  Buffer<Point> corners;
  visit(cover, [&](const auto& hull) {
    for (const Side side : {kLower, kUpper}) {
      forEachCorner(hull, side, [&](Point corner) { corners.push_back(corner); });
    }
  });
  if (hasGrown(cover)) releaseHull(cover);
  return corners;
}

void Partition::wrap(std::uint32_t cover, std::span<const Point> corners) {
  RingStore store;
  const Ring ring = convexHull(corners, store);
  newHull(cover, ring);
  newEdges_.clear();
  for (const Side side : {kLower, kUpper}) {
    outlineOf(ring).chain(side).anyEdge([&](Point from, Point to) {
      newEdges_.push_back({from, to, side});
      return false;
    });
  }
}

}  // namespace convex_cover::detail
