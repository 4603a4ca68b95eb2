#include "simplify/closure.h"

#include "hull/convex_hull.h"
#include "simplify/members.h"

namespace convex_cover::detail::simplifying {

Ring hullOfBoth(const Ring& a, const Ring& b, RingStore& store) {
  Point* const points = store.room(a.size + b.size + 4);
  std::size_t size = 0;
  // Andrew's scan, over two chains that are in order already. Each includes both of its ends.
  const auto wrap = [&](std::span<const Point> first, std::span<const Point> second, bool rises) {
    const std::size_t start = size;
    auto i = first.begin();
    auto j = second.begin();
    while (i != first.end() || j != second.end()) {
      const bool isFirstNext = j == second.end() || (i != first.end() && (*i < *j) == rises);
      const Point p = isFirstNext ? *i++ : *j++;
      if (size > start && points[size - 1] == p) continue;
      while (size > start + 1 && orient(points[size - 2], points[size - 1], p) <= 0) --size;
      points[size++] = p;
    }
    return static_cast<std::uint32_t>(--size);
  };
  const auto lower = [](const Ring& ring) { return std::span(ring.points, ring.greatest + 1); };
  const auto upper = [](const Ring& ring) {
    return std::span(ring.points + ring.greatest, ring.points + ring.size + 1);
  };
  const std::uint32_t greatest = wrap(lower(a), lower(b), true);
  const Ring ring{points, wrap(upper(a), upper(b), false), greatest};
  store.keep(ring);
  return ring;
}

void Closure::start(std::span<const Slot> seeds) {
  slots_.clear();
  boxes_.clear();
  joining_.assign(seeds.begin(), seeds.end());
  hull_ = {};
  coveredArea_ = 0;
  work_ = 0;
}

void Closure::grow() {
  for (const Slot slot : joining_) {
    poller_.tick();
    slots_.push_back(slot);
    boxes_.push_back(layout_.hide(slot));
    coveredArea_ += layout_.area(layout_.hull(slot));
  }
  if (hull_.size == 0) {
    const auto largest =
        std::ranges::max_element(joining_, {}, [&](Slot slot) { return layout_.hull(slot).size; });
    hull_ = layout_.hull(*largest);
    joining_.erase(largest);
  }
  scratch_.clear();
  Ring added = layout_.hull(joining_.front());
  if (joining_.size() > 1) {
    corners_.clear();
    for (const Slot slot : joining_) {
      const std::span<const Point> corners = layout_.hull(slot).corners();
      corners_.insert(corners_.end(), corners.begin(), corners.end());
    }
    added = convexHull(corners_, scratch_);
  }
  nextStore_.clear();
  const Ring grown = hullOfBoth(hull_, added, nextStore_);
  const Ring newPart = newPartOf(grown);
  hull_ = grown;
  std::swap(hullStore_, nextStore_);
  joining_.clear();
  if (newPart.size > 0) layout_.findNear(newPart, Boundary::kHull, slots_.front(), joining_);

  constexpr std::size_t kWorkOfCovering = 32;
  work_ += hull_.size;
  if (!joining_.empty() && work_ > kWorkOfCovering * layout_.cornersAtStart()) findAllTheRest();
}

/// The hull of the edges that hull_ lacks. With hull_, which is clear, it makes up `grown`.
Ring Closure::newPartOf(const Ring& grown) {
  if (grown.size < 3) return grown;
  corners_.clear();
  std::size_t old = 0;
  for (std::size_t i = 0; i < grown.size; ++i) {
    const Point from = grown.points[i];
    const Point to = grown.points[i + 1];
    const bool isLower = i < grown.greatest;
    if (!isLower) old = std::max<std::size_t>(old, hull_.greatest);
    const std::size_t end = isLower ? hull_.greatest : hull_.size;
    while (old < end && (isLower ? hull_.points[old] < from : from < hull_.points[old])) ++old;
    if (old < end && hull_.points[old] == from && hull_.points[old + 1] == to) continue;
    if (corners_.empty() || corners_.back() != from) corners_.push_back(from);
    if (to != corners_.front()) corners_.push_back(to);
  }
  if (corners_.empty()) return {};
  std::rotate(corners_.begin(), std::min_element(corners_.begin(), corners_.end()), corners_.end());
  return convexHullOfRing(corners_, scratch_);
}

/// A long chain of small steps round a large hull would be quadratic. cover() is not.
void Closure::findAllTheRest() {
  work_ = 0;
  std::vector<bool> isTaken(layout_.size());
  for (const Slot slot : slots_) isTaken[slot] = true;
  Slots others = layout_.covers();
  std::erase_if(others, [&](Slot slot) { return isTaken[slot]; });
  Shapes shapes;
  for (const Slot slot : others) shapes.add(layout_.hull(slot).corners());
  shapes.add(hull_.corners());
  const Covers covers = cover(shapes, {.gap = layout_.gap()}, quietStepOf(team_));
  joining_.clear();
  for (std::size_t i = 0; i < covers.size(); ++i) {
    const std::span<const std::uint32_t> members = covers.members(i);
    for (const std::uint32_t shape : members.first(members.size() - 1)) {
      joining_.push_back(others[shape]);
    }
  }
}

void Closure::putBack() {
  for (std::size_t i = 0; i < slots_.size(); ++i) layout_.show(slots_[i], boxes_[i]);
}

}  // namespace convex_cover::detail::simplifying
