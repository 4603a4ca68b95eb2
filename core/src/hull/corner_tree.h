#pragma once

#include <convex_cover/point.h>

#include <boost/intrusive/set.hpp>
#include <memory>
#include <span>

#include "support/steps.h"

namespace convex_cover::detail {

/// The corners of one long chain, in a red-black tree.
class CornerTree {
 public:
  struct Node : boost::intrusive::set_base_hook<
                    boost::intrusive::optimize_size<true>,
                    boost::intrusive::link_mode<boost::intrusive::normal_link>> {
    explicit Node(Point corner) : at(corner), next(corner) {}
    operator Point() const { return at; }

    Point at;
    Point next;  ///< The following corner, or `at` in the last node.
  };

  struct Less {
    bool operator()(Point a, Point b) const {
      countSteps();
      return a < b;
    }
  };

  using Nodes = boost::intrusive::set<Node, boost::intrusive::compare<Less>>;
  using iterator = Nodes::iterator;

  explicit CornerTree(std::span<const Point> corners) {
    for (const Point corner : corners) replace(end(), end(), corner);
  }
  ~CornerTree() { nodes_.clear_and_dispose(std::default_delete<Node>()); }

  const Nodes& nodes() const { return nodes_; }
  iterator begin() { return nodes_.begin(); }
  iterator end() { return nodes_.end(); }
  iterator lowerBound(Point p) { return nodes_.lower_bound(p, Less()); }

  /// Puts `corner` in the place of [first, last).
  void replace(const iterator& first, const iterator& last, Point corner) {
    countSteps();
    auto node = std::make_unique<Node>(corner);
    if (last != end()) node->next = last->at;
    if (first != begin()) std::prev(first)->next = corner;
    nodes_.erase_and_dispose(first, last, std::default_delete<Node>());
    nodes_.insert_before(last, *node.release());
  }

 private:
  Nodes nodes_;
};

/// FlatChain's interface, over a CornerTree.
class TreeChain {
 public:
  explicit TreeChain(const CornerTree& tree) : nodes_(&tree.nodes()), at_(nodes_->root()) {
    skipLastCorner();
  }

  bool exhausted() const { return !at_; }
  Point from() const { return at_->at; }
  Point to() const { return at_->next; }

  void goLeft() {
    countSteps();
    at_.go_left();
  }
  void goRight() {
    countSteps();
    at_.go_right();
    skipLastCorner();
  }

  template <class Action>
  bool anyEdge(Action action) const {
    for (const CornerTree::Node& node : *nodes_) {
      countSteps();
      if (node.at != node.next && action(node.at, node.next)) return true;
    }
    return false;
  }

 private:
  /// The last corner starts no edge.
  void skipLastCorner() {
    if (at_ && at_->at == at_->next) at_.go_left();
  }

  const CornerTree::Nodes* nodes_;
  CornerTree::Nodes::const_iterator at_;
};

}  // namespace convex_cover::detail
