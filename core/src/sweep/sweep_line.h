#pragma once

#include <convex_cover/detail/buffer.h>

#include <boost/intrusive/set.hpp>
#include <cstdint>

#include "exact/predicates.h"
#include "support/prefetch.h"

namespace convex_cover::detail {

/// The covers that cross the sweep line, from the bottom up. Each is ordered by its spine, the
/// segment from its least corner to its greatest. A place is named by the piece that opened it.
class SweepLine {
 public:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  explicit SweepLine(std::size_t pieces) : places_(pieces) {}

  /// Opens a place for a piece whose least corner is on the line. O(log n).
  void open(std::uint32_t place, Point least, Point greatest) {
    std::uint32_t under = kNone;
    std::uint32_t over = kNone;
    for (auto at = tree_.root(); at && !tree_.empty();) {
      const std::uint32_t other = &*at - places_.data();
      CONVEX_COVER_PREFETCH(Tree::node_traits::get_left(at.pointed_node()));
      CONVEX_COVER_PREFETCH(Tree::node_traits::get_right(at.pointed_node()));
      if (orient(at->least, at->greatest, least) > 0) {
        under = other;
        at.go_right();
      } else {
        over = other;
        at.go_left();
      }
    }
    setSpine(place, least, greatest);
    tree_.insert_before(over == kNone ? tree_.end() : tree_.iterator_to(places_[over]),
                        places_[place]);
    link(under, place);
    link(place, over);
  }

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
    std::uint32_t below;
    std::uint32_t above;
  };

  using Tree = boost::intrusive::multiset<Place>;

  void link(std::uint32_t under, std::uint32_t over) {
    if (under != kNone) places_[under].above = over;
    if (over != kNone) places_[over].below = under;
  }

  Buffer<Place> places_;
  Tree tree_;
};

}  // namespace convex_cover::detail
