#pragma once

#include <cfloat>
#include <cmath>
#include <vector>

#include "hull/distance.h"
#include "merging/partition.h"
#include "support/box_tree.h"
#include "support/thread_team.h"
#include "support/tuning.h"

namespace convex_cover::detail {

/// An atom of another cover that the growing one has reached.
struct Hit {
  std::uint32_t atom;
  bool inside;  ///< Known to lie whole in the hull.
};

/// What a query makes of a box.
enum class Verdict { kMisses, kMayMeet, kInside };

/// The atoms, indexed once and never changed, and the work budget that searching them spends.
/// Once the budget is spent, a search finds only some of the hits.
class Scene {
 public:
  Scene(Partition& partition, double gap, ThreadTeam& team)
      : partition_(partition), gap_(gap), poller_(team) {}

  /// Indexes the partition's atoms.
  void build(std::int64_t budget);

  Partition& partition() { return partition_; }
  /// A budget that is spent stays spent, as a search may have been cut short.
  void earn(std::int64_t units) { budget_ += isSpent() ? 0 : units; }
  bool isSpent() const { return budget_ <= 0; }

  /// A box that holds all that is within the gap of `box`, if finite.
  Box padded(const Box& box) const {
    if (gap_ == 0) return box;
    const auto past = [](double side, double limit) {
      return std::clamp(side + limit * 0x1p-51 * std::abs(side), -DBL_MAX, DBL_MAX);
    };
    const Box rounded = box.reach(gap_);
    return {past(rounded.minX, -1), past(rounded.minY, -1), past(rounded.maxX, 1),
            past(rounded.maxY, 1)};
  }

  template <class Chain>
  bool reaches(const Outline<Chain>& probe, std::uint32_t atom) {
    const Ring& ring = partition_.atom(atom);
    budget_ -= Tuning::kTestCost;
    poller_.tick();
    return areWithin(probe, outlineOf(ring), gap_);
  }

  /// Calls found(atom) for each atom from `first` on whose box is within the gap of `box`, until
  /// it returns true.
  template <class Found>
  void anyNear(const Box& box, std::uint32_t first, Found found) {
    poller_.tick();
    tree_->any(box.reach(gap_), first, budget_,
               [&](std::uint32_t atom) { return isSpent() || found(atom); });
  }

  /// An atom of `cover` that reaches `atom`, if a search of constant length finds one. It spends
  /// none of the budget.
  std::optional<std::uint32_t> touchedMember(std::uint32_t cover, std::uint32_t atom);

  /// Appends the atoms of other covers that `probe` reaches. judge(box) prunes the search, and so
  /// do the subtrees that lie whole in `cover`: this is the search for a large cover.
  template <class Chain, class Judge>
  void search(std::uint32_t cover, const Outline<Chain>& probe, Judge judge,
              std::vector<Hit>& hits) {
    const Box zone = boxOf(probe).reach(gap_);
    const auto descend = [&](const auto& self, unsigned level, std::size_t node,
                             bool inside) -> void {
      --budget_;
      poller_.tick();
      unsigned mask = tree_->overlaps(level, node, zone);
      for (; mask != 0 && !isSpent(); mask &= mask - 1) {
        const std::size_t entry = node * BoxTree::kFan + std::countr_zero(mask);
        if (isKnownMember(level, entry, cover)) continue;
        budget_ -= inside ? 0 : 1;
        const Verdict verdict = inside ? Verdict::kInside : judge(tree_->box(level, entry));
        if (verdict == Verdict::kMisses) continue;
        if (level > 0) {
          if (!learnIfMember(level, entry, cover)) {
            self(self, level - 1, entry, verdict == Verdict::kInside);
          }
        } else if (verdict == Verdict::kInside || reaches(probe, entry)) {
          hits.push_back({static_cast<std::uint32_t>(entry), verdict == Verdict::kInside});
        }
      }
    };
    descend(descend, tree_->topLevel(), 0, false);
  }

 private:
  bool isKnownMember(unsigned level, std::size_t entry, std::uint32_t cover) {
    return (level == 0 || isUniform_[tree_->entryNumber(level, entry)] != 0) &&
           partition_.coverOf(entry << (BoxTree::kFanBits * level)) == cover;
  }

  /// Whether all atoms under the entry are in `cover`. A yes is remembered; a no costs one path.
  bool learnIfMember(unsigned level, std::size_t entry, std::uint32_t cover);

  Partition& partition_;
  double gap_;
  CancelPoller poller_;
  BoxTree* tree_ = nullptr;
  Buffer<std::uint8_t> isUniform_;  ///< For each entry: its atoms are known to share a cover.
  std::int64_t budget_ = 0;
};

}  // namespace convex_cover::detail
