#pragma once

#include <convex_cover/cover.h>

#include <map>
#include <vector>

#include "simplify/ring_tree.h"
#include "support/thread_team.h"

namespace convex_cover::detail::simplifying {

/// The place of a cover in a Layout. Slots are in a spatial order that depends only on the covers.
using Slot = std::uint32_t;
using Slots = std::vector<Slot>;

/// A cover has the *hull* of its members, and an *outline* round that, which is the result so far.
enum class Boundary { kHull, kOutline };

/// A factor on coordinates that keeps areas in range.
double scaleOf(const Covers& covers);

/// All the covers while they are simplified. Its users keep the outlines more than the gap apart.
class Layout {
 public:
  Layout(Covers covers, double gap, double scale, ThreadTeam& team);
  Layout(const Layout&) = delete;

  Slot size() const { return hulls_.size(); }
  std::size_t coverCount() const { return coverCount_; }
  std::size_t cornersAtStart() const { return cornersAtStart_; }
  double gap() const { return gap_; }
  bool isMergedAway(Slot slot) const { return mergedInto_[slot] != slot; }
  Slot ownerOf(Slot slot);

  /// Those that are not merged away, rising.
  Slots covers() const;

  /// Rings stay valid until their cover merges.
  const Ring& hull(Slot slot) const { return hulls_[slot]; }
  const Ring& outline(Slot slot) const { return outlines_[slot]; }
  const Ring& ring(Slot slot, Boundary boundary) const {
    return boundary == Boundary::kHull ? hull(slot) : outline(slot);
  }

  /// All areas and distances are rounded, and of coordinates with this factor.
  double scale() const { return scale_; }
  double area(const Ring& ring) const { return scaledArea(ring, scale_); }

  /// Sets `found` to the covers but `self` that are within the gap of the ring, rising. Exact. It
  /// stops at `most`, of which those beside `self` tend to be part.
  void findNear(const Ring& ring, Boundary boundary, Slot self, Slots& found,
                std::size_t most = SIZE_MAX) const;
  void findNearest(Slot slot, std::size_t count, std::vector<Neighbour>& found) const {
    tree_.findNearest(slot, count, found);
  }

  /// Copies a ring, so that it can be an outline.
  Ring keep(const Ring& ring) { return store_.copy(ring); }
  void setOutline(Slot slot, const Ring& kept);

  /// Copies a ring that holds the cover's hull, to be both its hull and its outline.
  void setHull(Slot slot, const Ring& ring);

  /// Replaces all outlines at once. Their corners are in `stores`, or kept already.
  void setOutlines(std::span<const Ring> outlines, std::span<RingStore> stores);

  /// No search finds a hidden cover.
  Box hide(Slot slot) { return tree_.hide(slot); }
  void show(Slot slot, const Box& box) { tree_.show(slot, box); }

  /// Makes hidden covers one, in the first slot. Its outline is its hull.
  void merge(const Slots& slots, const Ring& hull);

  /// Merges each slot into its owner. Needs a new layout, and hulls that will be apart.
  void mergeAll(std::span<const Slot> owners);

  /// The outlines, with the members of the covers that they came from.
  Covers finish() &&;

 private:
  Covers start_;
  double gap_;
  ThreadTeam& team_;
  RingStore store_;
  std::map<Slot, std::vector<Point>> largeHulls_;  ///< Unlike those in the store, they are freed.
  Buffer<std::uint32_t> startCovers_;
  Buffer<Ring> hulls_;
  Buffer<Ring> outlines_;  ///< With no corners if merged away.
  Buffer<Slot> mergedInto_;
  RingTree tree_;
  std::size_t coverCount_;
  std::size_t cornersAtStart_ = 0;
  double scale_;
};

}  // namespace convex_cover::detail::simplifying
