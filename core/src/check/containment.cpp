#include "check/containment.h"

#include <algorithm>

#include "analysis/ring_index.h"
#include "check/disjoint_layer.h"
#include "hull/queries.h"

namespace convex_cover::detail {
namespace {

/// Boxes and a sweep take turns; each sweep uses up a layer of the holders.
class Containment {
 public:
  Containment(std::span<const Ring> inner, std::span<const Ring> outer, ThreadTeam& team)
      : inner_(inner),
        holders_(outer.begin(), outer.end()),
        team_(team),
        poller_(team),
        firstCorner_(inner.size() + 1, 0) {
    for (const Keyed item : spatialOrder(inner, {}, team)) open_.push_back(item.index);
    for (std::size_t i = 0; i < inner.size(); ++i) {
      firstCorner_[i + 1] = firstCorner_[i] + inner[i].size;
    }
    isHeld_.resize(firstCorner_.back());
  }

  std::vector<Fault> run(const Tuning& tuning) && {
    askBoxes(tuning);
    if (!open_.empty()) closeCopies();
    while (!open_.empty() && !holders_.empty()) {
      useLayer();
      if (!holders_.empty()) askBoxes(tuning);
    }
    for (const std::uint32_t ring : open_) {
      blame(ring, [](Point /*corner*/) { return false; });
    }
    return std::move(faults_);
  }

 private:
  /// isHeldByRest(corner) is asked about corners that no used layer held.
  template <class IsHeld>
  void blame(std::uint32_t ring, IsHeld isHeldByRest) {
    const std::span<const Point> corners = inner_[ring].corners();
    std::size_t i = 0;
    while (i < corners.size() && (isHeld_[firstCorner_[ring] + i] || isHeldByRest(corners[i]))) ++i;
    faults_.push_back({ring, corners[i % corners.size()]});
  }

  void askBoxes(const Tuning& tuning) {
    const RingIndex index(holders_, team_);
    std::int64_t budget = tuning.budgetFor(open_.size() + holders_.size());
    const auto areHeld = [&](std::span<const Point> corners) {
      bool isFound = false;
      index.search(Box::of(corners[0]), 0, budget, poller_, [&](std::uint32_t holder) {
        return isFound = std::ranges::all_of(corners, [&](Point p) {
                 --budget;
                 return contains(outlineOf(holders_[holder]), p);
               });
      });
      return isFound;
    };
    for (; !open_.empty() && budget > 0; open_.pop_back()) {
      const Ring& ring = inner_[open_.back()];
      budget += tuning.budgetEarned + tuning.budgetAtStart * ring.size;
      if (areHeld(ring.corners())) continue;
      blame(open_.back(), [&](const Point& corner) { return areHeld({&corner, 1}); });
      if (budget < 0) return faults_.pop_back();
    }
  }

  /// The shapes' own hulls are often given as covers, and they may pile up in many layers.
  void closeCopies() {
    const auto isLess = [&](const Ring& a, const Ring& b) {
      countSteps();
      poller_.tick();
      return std::ranges::lexicographical_compare(a.corners(), b.corners(), std::less());
    };
    std::ranges::sort(holders_, isLess);
    std::erase_if(open_, [&](std::uint32_t ring) {
      return std::ranges::binary_search(holders_, inner_[ring], isLess);
    });
  }

  void useLayer() {
    std::vector<bool> isDropped(holders_.size());
    thinToLayer(holders_, 0, team_, [&](std::uint32_t a, std::uint32_t b) {
      isDropped[std::max(a, b)] = true;
      return std::max(a, b);
    });
    Buffer<Ring> layer;
    Buffer<Ring> rest;
    for (std::size_t i = 0; i < holders_.size(); ++i) {
      (isDropped[i] ? rest : layer).push_back(holders_[i]);
    }
    holders_ = std::move(rest);

    Buffer<Point> corners;
    for (const std::uint32_t ring : open_) {
      std::ranges::copy(inner_[ring].corners(), std::back_inserter(corners));
    }
    const Buffer<std::uint32_t> holders = locateInLayer(layer, corners, team_);
    const std::uint32_t* next = holders.data();
    std::size_t kept = 0;
    for (const std::uint32_t ring : open_) {
      const std::span own(next, inner_[ring].size);
      next += own.size();
      for (std::size_t i = 0; i < own.size(); ++i) {
        if (own[i] != kNoHolder) isHeld_[firstCorner_[ring] + i] = true;
      }
      if (own[0] == kNoHolder || std::ranges::count(own, own[0]) < std::ssize(own)) {
        open_[kept++] = ring;
      }
    }
    open_.resize(kept);
  }

  std::span<const Ring> inner_;
  Buffer<Ring> holders_;
  ThreadTeam& team_;
  CancelPoller poller_;
  std::vector<std::uint32_t> open_;
  std::vector<std::size_t> firstCorner_;
  std::vector<bool> isHeld_;  ///< For each corner: by a layer that is used up.
  std::vector<Fault> faults_;
};

}  // namespace

std::vector<Fault> findUncontained(std::span<const Ring> inner, std::span<const Ring> outer,
                                   const Tuning& tuning, ThreadTeam& team) {
  return Containment(inner, outer, team).run(tuning);
}

}  // namespace convex_cover::detail
