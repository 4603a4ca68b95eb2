#pragma once

#include <convex_cover/cover.h>

#include <vector>

#include "simplify/moving_boxes.h"
#include "support/thread_team.h"

namespace convex_cover::detail::simplifying {

/// The place of a cover in a Layout. Slots are in a spatial order that depends only on the covers.
using Slot = std::uint32_t;
using Slots = std::vector<Slot>;

/// A cover has the *hull* of its members, and an *outline* round that, which is the result so far.
enum class Boundary { kHull, kOutline };

/// Covers that are lifted out of a layout, to be merged or put back.
struct Group {
  Slots slots;
  RingStore store = {};
  Ring hull = {};
  bool isClosed = false;  ///< The hull is clear of all the covers that remain.
};

/// All the covers while they are simplified. Its users keep the outlines more than the gap apart.
class Layout {
 public:
  Layout(Covers covers, double gap, ThreadTeam& team);

  Slot size() const { return hulls_.size(); }
  double gap() const { return gap_; }
  bool isMergedAway(Slot slot) const { return mergedInto_[slot] != slot; }
  Slot ownerOf(Slot slot);

  /// Rings stay valid as long as the layout.
  const Ring& hull(Slot slot) const { return hulls_[slot]; }
  const Ring& outline(Slot slot) const { return outlines_[slot]; }
  const Ring& ring(Slot slot, Boundary boundary) const {
    return boundary == Boundary::kHull ? hull(slot) : outline(slot);
  }

  // These are rounded, and in units that keep them in range.
  double area(const Ring& ring) const;
  double squaredDiagonal(const Ring& ring) const;

  /// Sets `found` to the covers but `self` that are within the gap of the ring, rising. Exact.
  void findNear(const Ring& ring, Boundary boundary, Slot self, Slots& found) const;
  Slots nearest(Slot slot, std::size_t count) const { return boxes_.nearest(slot, count, scale_); }

  /// Copies a ring, so that it can be an outline.
  Ring keep(const Ring& ring) { return store_.copy(ring); }
  void setOutline(Slot slot, const Ring& kept);

  /// Copies a ring that holds the cover's hull, to be both its hull and its outline.
  void setHull(Slot slot, const Ring& ring) { setOutline(slot, hulls_[slot] = keep(ring)); }

  /// Replaces all outlines at once. Their corners are in `stores`, or kept already.
  void setOutlines(std::span<const Ring> outlines, std::span<RingStore> stores);

  /// Lifts out the seeds, and then whatever comes within the gap of their hull, until that is
  /// closed or more than `most` are lifted.
  Group lift(const Slots& seeds, Boundary boundary, std::size_t most);
  void putBack(const Group& group);

  /// Makes the group one cover, in the slot of its first seed.
  void merge(const Group& group, const Ring& outline);

  /// The outlines, with the members of the covers that they came from.
  Covers finish() &&;

 private:
  Covers start_;
  double gap_;
  ThreadTeam& team_;
  RingStore store_;
  Buffer<std::uint32_t> startCovers_;
  Buffer<Ring> hulls_;
  Buffer<Ring> outlines_;
  Buffer<Slot> mergedInto_;
  MovingBoxes boxes_;
  double scale_ = 1;
};

}  // namespace convex_cover::detail::simplifying
