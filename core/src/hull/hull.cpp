#include "hull/hull.h"

#include <algorithm>
#include <iterator>

#include "exact/predicates.h"

namespace convex_cover::detail {
namespace {

/// CornerTree's editing interface, over a short array.
struct CornerArray {
  using iterator = std::vector<Point>::iterator;

  iterator begin() const { return corners.begin(); }
  iterator end() const { return corners.end(); }

  iterator lowerBound(Point p) const {
    // Halving without a branch: the comparisons are as good as random.
    auto base = begin();
    for (std::size_t length = corners.size(); length > 1; length -= length / 2) {
      countSteps();
      base += base[length / 2].x < p.x ? length / 2 : 0;
    }
    base += base->x < p.x;
    while (base != end() && *base < p) ++base;
    return base;
  }

  void replace(iterator first, iterator last, Point corner) const {
    if (first == last) {
      // These arrays are too short to repay the call that insert() makes.
      for (; first != end(); ++first) std::swap(*first, corner);
      return corners.push_back(corner);
    }
    *first = corner;
    corners.erase(first + 1, last);
  }

  std::vector<Point>& corners;
};

template <class Corners>
void insertCorner(Corners&& chain, Point p, Side side, std::vector<Edge>& newEdges) {
  const auto isHidden = [side](Point left, Point middle, Point right) {
    return side * orient(left, right, middle) <= 0;
  };
  auto first = chain.lowerBound(p);
  auto last = first;
  if (last != chain.end()) {
    if (Point(*last) == p) return;
    if (first != chain.begin() && isHidden(*std::prev(first), p, *last)) return;
    while (std::next(last) != chain.end() && isHidden(p, *last, *std::next(last))) ++last;
    newEdges.push_back({p, *last, side});
  }
  if (first != chain.begin()) {
    auto kept = std::prev(first);
    while (kept != chain.begin() && isHidden(*std::prev(kept), *kept, p)) --kept;
    newEdges.push_back({*kept, p, side});
    first = std::next(kept);
  }
  chain.replace(first, last, p);
}

}  // namespace

void Hull::assign(const Ring& ring, std::size_t flatLimit) {
  flatLimit_ = flatLimit;
  trees_.reset();
  lower_.assign(ring.points, ring.points + ring.greatest + 1);
  const Point* closing = ring.points + (ring.size == 1 ? 0 : ring.size);
  upper_.assign(std::make_reverse_iterator(closing + 1),
                std::make_reverse_iterator(ring.points + ring.greatest));
  countSteps(ring.size);
}

void Hull::release() {
  constexpr std::size_t kWorthKeeping = 16;
  trees_.reset();
  for (std::vector<Point>* corners : {&lower_, &upper_}) {
    if (corners->capacity() > kWorthKeeping) *corners = std::vector<Point>();
  }
}

void Hull::insert(Point corner, Side side, std::vector<Edge>& newEdges) {
  if (!trees_) {
    std::vector<Point>& corners = side == kLower ? lower_ : upper_;
    if (corners.size() <= flatLimit_) {
      return insertCorner(CornerArray{corners}, corner, side, newEdges);
    }
    trees_ = std::make_unique<Trees>(lower_, upper_);
  }
  insertCorner(side == kLower ? trees_->lower : trees_->upper, corner, side, newEdges);
}

Ring Hull::writeTo(RingStore& store) const {
  return visit([&](const auto& outline) {
    Point* points = store.room(outline.size + 1);
    Point* forwards = points;
    forEachCorner(outline, kLower, [&](Point corner) { *forwards++ = corner; });
    Point* backwards = points + outline.size + 1;
    forEachCorner(outline, kUpper, [&](Point corner) { *--backwards = corner; });
    const Ring ring{points, static_cast<std::uint32_t>(outline.size),
                    static_cast<std::uint32_t>(forwards - points - 1)};
    store.keep(ring);
    return ring;
  });
}

}  // namespace convex_cover::detail
