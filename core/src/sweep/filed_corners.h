#pragma once

#include <span>
#include <vector>

#include "hull/queries.h"
#include "merging/union_find.h"
#include "support/thread_team.h"
#include "sweep/corner_trie.h"

namespace convex_cover::detail {

/// The ceilings (side kUpper) or the floors (kLower) of all covers: for each cover, the corners of
/// others whose vertical ray ended on it. Filing is O(1): a corner waits in a linked list, and
/// enters the cover's trie only when a long list is searched.
class FiledCorners {
 public:
  FiledCorners(std::span<const Point> corners, std::size_t covers, Side side,
               std::uint32_t shortList, ThreadTeam& team)
      : corners_(corners),
        side_(side),
        shortList_(shortList),
        poller_(team),
        tries_(corners, side),
        lists_(covers, List{CornerTries::kEmpty, 0, 0}),
        next_(corners.size()) {}

  void file(std::uint32_t cover, std::uint32_t rank) {
    List& list = lists_[cover];
    next_[rank] = list.waiting;
    list.waiting = rank;
    ++list.waitingCount;
  }

  /// Unites the lists of two covers that have just merged into `hull`, and moves the corners that
  /// it now holds to `found`. The lighter one's corners are tested one by one; the heavier one's
  /// trie is asked only about `newEdges`.
  template <class Chain>
  void merge(UnionFind::Roots roots, const Outline<Chain>& hull, std::span<const Edge> newEdges,
             std::vector<std::uint32_t>& found) {
    moving_.clear();
    List& heavy = lists_[roots.heavy];
    if (std::any_of(newEdges.begin(), newEdges.end(),
                    [&](const Edge& edge) { return edge.side == side_; })) {
      takeWaiting(heavy);
      if (moving_.size() > shortList_) {
        for (const std::uint32_t rank : moving_) {
          poller_.tick();
          tries_.insert(heavy.trie, rank);
        }
        moving_.clear();
      }
      for (const Edge& edge : newEdges) {
        if (heavy.trie != CornerTries::kEmpty && edge.side == side_ && hasEdge(hull, edge)) {
          tries_.extractInside(heavy.trie, edge, found);
        }
      }
    }
    takeWaiting(lists_[roots.light]);
    tries_.extractAll(lists_[roots.light].trie, moving_);
    for (const std::uint32_t rank : moving_) {
      poller_.tick();
      if (beyond(hull, side_, corners_[rank]) <= 0) {
        found.push_back(rank);
      } else {
        file(roots.heavy, rank);
      }
    }
  }

 private:
  struct List {
    CornerTries::Ref trie;
    std::uint32_t waiting;
    std::uint32_t waitingCount;
  };

  void takeWaiting(List& list) {
    countSteps(list.waitingCount);
    for (; list.waitingCount > 0; --list.waitingCount) {
      moving_.push_back(list.waiting);
      list.waiting = next_[list.waiting];
    }
  }

  std::span<const Point> corners_;
  Side side_;
  std::uint32_t shortList_;
  CancelPoller poller_;
  CornerTries tries_;
  Buffer<List> lists_;
  Buffer<std::uint32_t> next_;
  std::vector<std::uint32_t> moving_;
};

}  // namespace convex_cover::detail
