#pragma once

#include "simplify/layout.h"

namespace convex_cover::detail::simplifying {

/// All that must merge if some covers do: whatever comes within the gap of their hull, and so on.
/// Its covers are hidden in the layout until merge() or putBack(). Keeps its memory.
class Closure {
 public:
  Closure(Layout& layout, ThreadTeam& team) : layout_(layout), team_(team), poller_(team) {}

  /// The seeds are the first to join. Needs two or more, all different.
  void start(std::span<const Slot> seeds);

  /// Those that the next grow() takes in.
  const Slots& joining() const { return joining_; }
  bool isClosed() const { return joining_.empty(); }

  /// Linear in the corners of the hull, and one search round what is new of it.
  void grow();

  const Slots& slots() const { return slots_; }

  /// The area of the hull, less that of its covers' hulls.
  double addedArea() const { return std::max(0.0, layout_.area(hull_) - coveredArea_); }

  /// Makes the covers one, in the slot of the first seed. Needs it closed.
  void merge() { layout_.merge(slots_, hull_); }
  void putBack();

 private:
  Ring newPartOf(const Ring& grown);
  void findAllTheRest();

  Layout& layout_;
  ThreadTeam& team_;
  CancelPoller poller_;
  Slots slots_;
  std::vector<Box> boxes_;
  Slots joining_;
  Ring hull_{};
  double coveredArea_ = 0;
  std::size_t work_ = 0;
  std::vector<Point> corners_;
  RingStore hullStore_;
  RingStore nextStore_;
  RingStore scratch_;
};

/// Keeps the hull of two rings in `store`. Linear.
Ring hullOfBoth(const Ring& a, const Ring& b, RingStore& store);

}  // namespace convex_cover::detail::simplifying
