#pragma once

#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "hull/queries.h"
#include "merging/union_find.h"
#include "support/tuning.h"
#include "sweep/corner_ranks.h"
#include "sweep/corner_trie.h"

namespace convex_cover::detail {

/// The ceilings (side kUpper) or the floors (kLower) of all covers: for each cover, the corners of
/// others whose vertical ray ended on it. Filing is O(1): a corner waits in a linked list, and
/// enters the cover's trie only when a long list is searched.
class FiledCorners {
 public:
  FiledCorners(CornerRanks& ranks, std::size_t covers, Side side, double gap, const Tuning& tuning,
               ThreadTeam& team)
      : ranks_(ranks),
        side_(side),
        gap_(gap),
        tuning_(tuning),
        poller_(team),
        lists_(covers, List{CornerTries::kEmpty, kEnd}) {}

  /// `atom` is any of the cover that the corner belongs to.
  void file(std::uint32_t cover, Point corner, std::uint32_t atom) {
    if (unused_ == kEnd) {
      if (filings_.size() == kEnd) throw std::length_error("too many corners to sweep");
      unused_ = filings_.size();
      filings_.push_back({{}, 0, kEnd});
    }
    const std::uint32_t filing = std::exchange(unused_, filings_[unused_].next);
    filings_[filing] = {corner, atom, std::exchange(lists_[cover].waiting, filing)};
  }

  /// Unites the lists of two covers that have just merged into `hull`. Takes out the corners that
  /// now lie in its shadow, and appends their atoms to `found`. The lighter one's corners are
  /// tested one by one; the heavier one's trie is asked only about `newEdges`.
  template <class Chain>
  void merge(UnionFind::Roots roots, const Outline<Chain>& hull, std::span<const Edge> newEdges,
             std::vector<std::uint32_t>& found) {
    moving_.clear();
    List& heavy = lists_[roots.heavy];
    if (std::any_of(newEdges.begin(), newEdges.end(),
                    [&](const Edge& edge) { return edge.side == side_; })) {
      takeWaiting(heavy);
      if (moving_.size() > tuning_.shortList) indexMoving(heavy);
      extracted_.clear();
      for (const Edge& edge : newEdges) {
        if (heavy.trie == CornerTries::kEmpty || edge.side != side_ || !hasEdge(hull, edge))
          continue;
        tries_->extractInside(heavy.trie, Shadow(edge, gap_), extracted_);
        if (gap_ == 0) continue;
        for (const Point end : {edge.from, edge.to}) {
          tries_->extractInside(heavy.trie, Shadow({end, end, side_}, gap_), extracted_);
        }
      }
      for (const std::uint32_t rank : extracted_) found.push_back(ranks_.atomOf(rank));
    }
    takeAll(lists_[roots.light]);
    for (const Filing& filing : moving_) {
      poller_.tick();
      if (isInShadow(hull, side_, gap_, filing.corner)) {
        found.push_back(filing.atom);
      } else {
        file(roots.heavy, filing.corner, filing.atom);
      }
    }
  }

  /// For prefetching.
  const void* addressOf(std::uint32_t cover) const { return &lists_[cover]; }

 private:
  static constexpr std::uint32_t kEnd = UINT32_MAX;

  struct Filing {
    Point corner;
    std::uint32_t atom;
    std::uint32_t next;
  };

  struct List {
    CornerTries::Ref trie;
    std::uint32_t waiting;
  };

  void takeWaiting(List& list) {
    while (list.waiting != kEnd) {
      countSteps();
      Filing& filing = filings_[list.waiting];
      moving_.push_back(filing);
      unused_ = std::exchange(list.waiting, std::exchange(filing.next, unused_));
    }
  }

  void takeAll(List& list) {
    takeWaiting(list);
    if (list.trie == CornerTries::kEmpty) return;
    extracted_.clear();
    tries_->extractAll(list.trie, extracted_);
    const std::span<const Point> corners = ranks_.corners();
    for (const std::uint32_t rank : extracted_) {
      moving_.push_back({corners[rank], ranks_.atomOf(rank), kEnd});
    }
  }

  void indexMoving(List& list) {
    if (!tries_) tries_ = std::make_unique<CornerTries>(ranks_.corners(), side_, tuning_.renewals);
    for (const Filing& filing : moving_) {
      poller_.tick();
      tries_->insert(list.trie, ranks_.claim(filing.corner, filing.atom));
    }
    moving_.clear();
  }

  CornerRanks& ranks_;
  Side side_;
  double gap_;
  const Tuning& tuning_;
  CancelPoller poller_;
  std::unique_ptr<CornerTries> tries_;
  Buffer<List> lists_;
  Buffer<Filing> filings_;
  std::uint32_t unused_ = kEnd;  ///< The first of a list of filings to use again.
  std::vector<Filing> moving_;
  std::vector<std::uint32_t> extracted_;
};

}  // namespace convex_cover::detail
