#pragma once

#include <span>
#include <vector>

#include "hull/hull.h"
#include "merging/atoms.h"
#include "merging/merge_forest.h"
#include "merging/union_find.h"

namespace convex_cover::detail {

/// Atoms grouped into covers, each with its hull. A cover is named by its root atom, and weighs
/// at least the corners of its atoms.
class Partition {
 public:
  Partition(MergeLog& log, std::size_t flatChain) : log_(log), flatChain_(flatChain) {}

  /// Makes each atom a cover. The atoms must stay until finish().
  void start(Atoms& atoms);

  /// Replaces the atoms by the covers, in the order of their roots. New rings go to `store`.
  void finish(RingStore& store);

  std::size_t size() const { return atoms_->size(); }
  const Ring& atom(std::uint32_t index) const { return atoms_->rings[index]; }
  std::span<const Ring> rings() const { return atoms_->rings; }
  Box boxOfAtom(std::uint32_t index) const { return atoms_->boxes[index]; }
  BoxTree& boxes() { return atoms_->boxes; }
  UnionFind& sets() { return sets_; }
  std::uint32_t coverOf(std::uint32_t atom) { return sets_.find(atom); }
  bool keepsHistory() const { return log_.keepsHistory(); }

  /// For prefetching.
  const void* addressOf(std::uint32_t cover) const { return &slot_[cover]; }

  /// Whether the cover's hull may be larger than its root atom.
  bool hasGrown(std::uint32_t cover) const { return slot_[cover] != kNoHull; }

  /// Calls action(outline) with the cover's hull.
  template <class Action>
  auto visit(std::uint32_t cover, Action action) const {
    return hasGrown(cover) ? hulls_[slot_[cover]].visit(action) : action(outlineOf(atom(cover)));
  }

  /// Merges the covers of two atoms, which must differ, by moving the lighter one's corners: over
  /// all merges that is O(N log N) insertions. Sets newEdges() for the heavier one.
  UnionFind::Roots merge(std::uint32_t a, std::uint32_t b);

  /// merge(), for an atom b that is known to lie whole in the hull of a's cover.
  void swallow(std::uint32_t a, std::uint32_t b);

  /// Whether the atom is a whole cover, and its hull.
  bool isLone(std::uint32_t atom) const { return sets_.isRoot(atom) && !hasGrown(atom); }

  /// Merges lone atoms into a cover and wraps all their corners afresh, which is faster than
  /// merge() if most of the corners are theirs. memberFor(atom) gives an atom of the cover to join
  /// it to. All edges are then new.
  template <class MemberFor>
  void mergeInBulk(std::uint32_t cover, std::span<const std::uint32_t> atoms, MemberFor memberFor) {
    Buffer<Point> corners = takeCorners(cover);
    for (const std::uint32_t lone : atoms) {
      log_.join(atoms_->leaves[memberFor(lone)], atoms_->leaves[lone]);
      cover = sets_.unite(cover, lone).heavy;
      corners.insert(corners.end(), atom(lone).points, atom(lone).points + atom(lone).size);
    }
    wrap(cover, corners);
  }

  std::span<const Edge> newEdges() const { return newEdges_; }

 private:
  static constexpr std::uint32_t kNoHull = UINT32_MAX;

  Hull& growableHull(std::uint32_t cover);
  Hull& newHull(std::uint32_t cover, const Ring& ring);
  void releaseHull(std::uint32_t cover);
  Buffer<Point> takeCorners(std::uint32_t cover);
  void wrap(std::uint32_t cover, std::span<const Point> corners);

  MergeLog& log_;
  std::size_t flatChain_;
  Atoms* atoms_ = nullptr;
  UnionFind sets_;
  Buffer<std::uint32_t> slot_;
  std::vector<Hull> hulls_;
  std::vector<std::uint32_t> freeSlots_;
  std::vector<Edge> newEdges_;
};

}  // namespace convex_cover::detail
