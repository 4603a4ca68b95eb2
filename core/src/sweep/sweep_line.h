#pragma once

#include <convex_cover/detail/buffer.h>
#include <convex_cover/detail/prefetch.h>

#include <array>
#include <boost/intrusive/set.hpp>
#include <cstdint>
#include <span>
#include <utility>

#include "exact/offsets.h"

namespace convex_cover::detail {

inline constexpr std::uint32_t kNoPlace = UINT32_MAX;

/// The covers that cross the sweep line, from the bottom up, each grown by half the gap. Each is
/// ordered by its spine, the segment from its least point to its greatest. A place is named by the
/// atom that opened it.
class SweepLine {
 public:
  /// Two places with none between them.
  struct Slot {
    std::uint32_t under = kNoPlace;
    std::uint32_t over = kNoPlace;
  };

  SweepLine(std::size_t atoms, double gap) : places_(atoms), gap_(gap) {}

  /// Where an atom belongs that enters now, with this least corner. O(log n).
  Slot locate(Point least) const {
    Slot slot;
    for (auto at = tree_.root(); at && !tree_.empty();) {
      const std::uint32_t other = &*at - places_.data();
      if (orientStretched(at->least, at->greatest, gap_, least) > 0) {
        slot.under = other;
        at.go_right();
      } else {
        slot.over = other;
        at.go_left();
      }
    }
    return slot;
  }

  void open(std::uint32_t place, Slot slot, Point least, Point greatest) {
    setSpine(place, least, greatest);
    tree_.insert_before(slot.over == kNoPlace ? tree_.end() : tree_.iterator_to(places_[slot.over]),
                        places_[place]);
    link(slot.under, place);
    link(place, slot.over);
  }

  static constexpr std::size_t kScouts = 16;

  /// Searches for up to kScouts points at once, so that their cache misses overlap and locate()
  /// later finds its path in the cache. Sets each of `near` to a place beside its point. The
  /// searches are in plain doubles: they decide nothing.
  void scout(std::span<const Point> points, std::span<std::uint32_t> near) const {
    using Links = Tree::node_traits;
    std::array<Links::const_node_ptr, kScouts> at;
    at.fill(tree_.root().pointed_node());
    for (bool moved = true; std::exchange(moved, false);) {
      for (std::size_t i = 0; i < points.size(); ++i) {
        const auto& place = *Tree::value_traits::to_value_ptr(at[i]);
        const Point a = place.least;
        const Point b = place.greatest;
        const bool isOver =
            (b.x - a.x + gap_) * (points[i].y - a.y) > (b.y - a.y) * (points[i].x - a.x);
        const auto next = std::array{Links::get_left(at[i]), Links::get_right(at[i])}[isOver];
        CONVEX_COVER_PREFETCH(next);
        near[i] = &place - places_.data();
        at[i] = next != nullptr ? next : at[i];
        moved |= next != nullptr;
      }
    }
  }

  std::size_t size() const { return tree_.size(); }

  void close(std::uint32_t place) {
    countSteps();
    tree_.erase(tree_.iterator_to(places_[place]));
    link(below(place), above(place));
  }

  void setSpine(std::uint32_t place, Point least, Point greatest) {
    places_[place].least = least;
    places_[place].greatest = greatest;
  }

  /// For prefetching.
  const void* addressOf(std::uint32_t place) const { return &places_[place]; }

  Point greatest(std::uint32_t place) const { return places_[place].greatest; }
  std::uint32_t below(std::uint32_t place) const { return places_[place].below; }
  std::uint32_t above(std::uint32_t place) const { return places_[place].above; }

 private:
  struct Place : boost::intrusive::set_base_hook<
                     boost::intrusive::optimize_size<true>,
                     boost::intrusive::link_mode<boost::intrusive::normal_link>> {
    Point least;
    Point greatest;
    std::uint32_t below = kNoPlace;
    std::uint32_t above = kNoPlace;
  };

  using Tree = boost::intrusive::multiset<Place>;

  void link(std::uint32_t under, std::uint32_t over) {
    if (under != kNoPlace) places_[under].above = over;
    if (over != kNoPlace) places_[over].below = under;
  }

  Buffer<Place> places_;
  Tree tree_;
  double gap_;
};

}  // namespace convex_cover::detail
