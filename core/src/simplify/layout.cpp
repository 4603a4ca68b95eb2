#include "simplify/layout.h"

#include <convex_cover/detail/prefetch.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "hull/convex_hull.h"
#include "hull/distance.h"
#include "simplify/members.h"
#include "spatial/tree_order.h"
#include "support/sorting.h"

namespace convex_cover::detail::simplifying {

double scaleOf(const Covers& covers) {
  Box all = Box::of(Point{0, 0});
  for (std::size_t i = 0; i < covers.size(); ++i) all.include(Box::of(ringOf(covers, i)));
  return std::min(scaleFor(all.minX, all.maxX), scaleFor(all.minY, all.maxY));
}

Layout::Layout(Covers covers, double gap, double scale, ThreadTeam& team)
    : start_(std::move(covers)), gap_(gap), team_(team), coverCount_(start_.size()), scale_(scale) {
  Buffer<Ring> rings(coverCount_);
  for (std::size_t i = 0; i < coverCount_; ++i) {
    CONVEX_COVER_PREFETCH(start_.corners(std::min(i + 16, coverCount_ - 1)).data());
    rings[i] = ringOf(start_, i);
    cornersAtStart_ += rings[i].size;
  }
  startCovers_.reserve(coverCount_);
  hulls_.reserve(coverCount_);
  for (const Keyed item : treeOrder(rings, scale_, team)) {
    startCovers_.push_back(item.index);
    hulls_.push_back(rings[item.index]);
  }
  outlines_ = hulls_;
  tree_.reset(outlines_, scale_, team);
  mergedInto_.resize(coverCount_);
  std::iota(mergedInto_.begin(), mergedInto_.end(), Slot{0});
}

void Layout::setOutlines(std::span<const Ring> outlines, std::span<RingStore> stores) {
  for (RingStore& store : stores) store_.adopt(std::move(store));
  std::ranges::copy(outlines, outlines_.begin());
  tree_.reset(outlines_, scale_, team_);
}

void Layout::setOutline(Slot slot, const Ring& kept) {
  outlines_[slot] = kept;
  tree_.update(slot);
}

void Layout::setHull(Slot slot, const Ring& ring) {
  constexpr std::size_t kLargeHull = 32;
  if (ring.size > kLargeHull) {
    const std::vector<Point>& own = largeHulls_[slot] =
        std::vector(ring.points, ring.points + ring.size + 1);
    hulls_[slot] = {own.data(), ring.size, ring.greatest};
  } else {
    hulls_[slot] = keep(ring);
  }
  setOutline(slot, hulls_[slot]);
}

Slots Layout::covers() const {
  Slots slots;
  slots.reserve(coverCount_);
  for (Slot slot = 0; slot < size(); ++slot) {
    if (!isMergedAway(slot)) slots.push_back(slot);
  }
  return slots;
}

Slot Layout::ownerOf(Slot slot) {
  while (isMergedAway(slot)) slot = mergedInto_[slot] = mergedInto_[mergedInto_[slot]];
  return slot;
}

void Layout::findNear(const Ring& ring, Boundary boundary, Slot self, Slots& found,
                      std::size_t most) const {
  found.clear();
  const auto test = [&](Slot other) {
    if (other != self && areWithin(outlineOf(ring), outlineOf(this->ring(other, boundary)), gap_)) {
      found.push_back(other);
    }
    return found.size() == most;
  };
  tree_.any(ring, gap_, self, std::ref(test));
  std::ranges::sort(found);
}

void Layout::merge(const Slots& slots, const Ring& hull) {
  setHull(slots.front(), hull);
  for (const Slot slot : std::span(slots).subspan(1)) {
    mergedInto_[slot] = slots.front();
    largeHulls_.erase(slot);
    hulls_[slot] = outlines_[slot] = {};
  }
  coverCount_ -= slots.size() - 1;
}

void Layout::mergeAll(std::span<const Slot> owners) {
  Buffer<Keyed> members;
  for (Slot slot = 0; slot < size(); ++slot) {
    if (owners[slot] != slot) members.push_back({owners[slot], slot});
  }
  sortByKey(members, std::bit_width(size()), team_);
  std::vector<Point> corners;
  for (std::size_t i = 0; i < members.size();) {
    team_.poll();
    const Slot owner = members[i].key;
    corners.assign(hull(owner).points, hull(owner).points + hull(owner).size);
    for (; i < members.size() && members[i].key == owner; ++i) {
      const Slot slot = members[i].index;
      corners.insert(corners.end(), hull(slot).points, hull(slot).points + hull(slot).size);
      mergedInto_[slot] = owner;
      hulls_[slot] = {};
    }
    hulls_[owner] = convexHull(corners, store_);
  }
  coverCount_ -= members.size();
  setOutlines(hulls_, {});
}

Covers Layout::finish() && {
  for (const auto& [slot, corners] : largeHulls_) outlines_[slot] = keep(outline(slot));
  const Slots owners = covers();
  Buffer<Point> leastCorners;
  leastCorners.reserve(owners.size());
  for (const Slot slot : owners) {
    CONVEX_COVER_PREFETCH(outline(std::min<Slot>(slot + 16, size() - 1)).points);
    leastCorners.push_back(outline(slot).points[0]);
  }
  const auto result = std::make_shared<CoverStorage>();
  Buffer<std::uint32_t> coverOf(size());
  result->rings.reserve(owners.size());
  for (const Keyed item : sortedByPoint(leastCorners, team_)) {
    coverOf[owners[item.index]] = result->rings.size();
    result->rings.push_back(outline(owners[item.index]));
  }
  result->store = std::move(store_);

  Buffer<std::uint32_t> coverOfStart(size());
  for (Slot slot = 0; slot < size(); ++slot)
    coverOfStart[startCovers_[slot]] = coverOf[ownerOf(slot)];
  inheritMembers(start_, coverOfStart, *result);
  result->shapeCorners = std::make_shared<const Covers>(std::move(start_));
  return Covers(result);
}

}  // namespace convex_cover::detail::simplifying
