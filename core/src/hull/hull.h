#pragma once

#include <memory>
#include <vector>

#include "hull/corner_tree.h"
#include "hull/outline.h"

namespace convex_cover::detail {

/// A convex hull that grows. Its chains are arrays while short, and trees after that.
class Hull {
 public:
  /// Starts afresh, reusing memory. A chain of over `flatLimit` corners will be a tree.
  void assign(const Ring& ring, std::size_t flatLimit);

  /// Frees all but a constant amount of memory. Needs assign() before any other use.
  void release();

  /// Calls action(outline), with an Outline of either kind of chain.
  template <class Action>
  auto visit(Action action) const {
    if (trees_) {
      const CornerTree::Nodes& lower = trees_->lower.nodes();
      return action(Outline<TreeChain>{lower.begin()->at, lower.rbegin()->at,
                                       TreeChain(trees_->lower), TreeChain(trees_->upper),
                                       cornerCount(lower.size(), trees_->upper.nodes().size())});
    }
    return action(FlatOutline{lower_.front(), lower_.back(), flat(lower_), flat(upper_),
                              cornerCount(lower_.size(), upper_.size())});
  }

  /// Becomes the hull of itself and `other`, however often their boundaries cross. Takes
  /// O(log n) for each corner of `other`, and O(1) amortized for each corner lost. Appends every
  /// edge that is new to `newEdges`, with some that came and went (see hasEdge).
  template <class Chain>
  void merge(const Outline<Chain>& other, std::vector<Edge>& newEdges) {
    for (const Side side : {kLower, kUpper}) {
      forEachCorner(other, side, [&](Point corner) { insert(corner, side, newEdges); });
    }
  }

  Ring writeTo(RingStore& store) const;

 private:
  struct Trees {
    Trees(std::span<const Point> lowerCorners, std::span<const Point> upperCorners)
        : lower(lowerCorners), upper(upperCorners) {}
    CornerTree lower;
    CornerTree upper;
  };

  static FlatChain flat(const std::vector<Point>& corners) {
    return {corners.data(), 1, std::ssize(corners) - 1};
  }
  static std::size_t cornerCount(std::size_t lower, std::size_t upper) {
    return lower == 1 ? 1 : lower + upper - 2;
  }

  void insert(Point corner, Side side, std::vector<Edge>& newEdges);

  std::vector<Point> lower_;
  std::vector<Point> upper_;
  std::unique_ptr<Trees> trees_;
  std::size_t flatLimit_ = 0;
};

}  // namespace convex_cover::detail
