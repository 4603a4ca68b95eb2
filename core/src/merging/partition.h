#pragma once

#include <span>
#include <vector>

#include "hull/hull.h"
#include "merging/merge_forest.h"
#include "merging/pieces.h"
#include "merging/union_find.h"

namespace convex_cover::detail {

/// Pieces grouped into covers, each with its hull. A cover is named by its root piece, and weighs
/// at least the corners of its pieces.
class Partition {
 public:
  Partition(MergeLog& log, std::size_t flatChain) : log_(log), flatChain_(flatChain) {}

  /// Makes each piece a cover. The pieces must stay until finish().
  void start(Pieces& pieces);

  /// Replaces the pieces by the covers, in the order of their roots. New rings go to `store`.
  void finish(RingStore& store);

  std::size_t size() const { return pieces_->size(); }
  const Ring& piece(std::uint32_t index) const { return pieces_->rings[index]; }
  std::span<const Ring> rings() const { return pieces_->rings; }
  const Box& boxOfPiece(std::uint32_t index) const { return pieces_->boxes[index]; }
  UnionFind& sets() { return sets_; }
  std::uint32_t coverOf(std::uint32_t piece) { return sets_.find(piece); }
  bool keepsHistory() const { return log_.keepsHistory(); }

  /// Whether the cover's hull may be larger than its root piece.
  bool hasGrown(std::uint32_t cover) const { return slot_[cover] != kNoHull; }

  /// Calls action(outline) with the cover's hull.
  template <class Action>
  auto visit(std::uint32_t cover, Action action) const {
    return hasGrown(cover) ? hulls_[slot_[cover]].visit(action) : action(outlineOf(piece(cover)));
  }

  /// Merges the covers of two pieces, which must differ, by moving the lighter one's corners: over
  /// all merges that is O(N log N) insertions. Sets newEdges() for the heavier one.
  UnionFind::Roots merge(std::uint32_t a, std::uint32_t b);

  /// merge(), for a piece b that is known to lie whole in the hull of a's cover.
  void swallow(std::uint32_t a, std::uint32_t b);

  std::span<const Edge> newEdges() const { return newEdges_; }

 private:
  static constexpr std::uint32_t kNoHull = UINT32_MAX;

  Hull& growableHull(std::uint32_t cover);
  void releaseHull(std::uint32_t cover);

  MergeLog& log_;
  std::size_t flatChain_;
  Pieces* pieces_ = nullptr;
  UnionFind sets_;
  Buffer<std::uint32_t> slot_;
  std::vector<Hull> hulls_;
  std::vector<std::uint32_t> freeSlots_;
  std::vector<Edge> newEdges_;
};

}  // namespace convex_cover::detail
